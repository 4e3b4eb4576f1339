#include "chromawalk/mpi/index/read_feed.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "chromawalk/io/system/readable.hpp"
#include "chromawalk/io/system/stop_signal.hpp"
#include "chromawalk/io/text/compression.hpp"
#include "chromawalk/mpi/index/alignment_inputs.hpp"
#include "chromawalk/mpi/runtime/collectives.hpp"
#include "chromawalk/mpi/runtime/messages.hpp"

namespace chromawalk::mpi {
namespace {

/// Of all its files, if other processes could open them.
std::optional<std::uint64_t> shared_size(const io::ReadSource& source) {
    std::uint64_t sum = 0;
    for (const std::string& path : source.paths) {
        const std::optional<std::uint64_t> size = io::shared_file_size(path);
        if (!size) return std::nullopt;
        sum += *size;
    }
    return sum;
}

/// Collective. Each rank gets a consecutive part of the root's reads, with an equal share of the letters.
io::Reads deal(Cluster& cluster, io::Reads all) {
    if (cluster.size() == 1 || cluster.max(all.is_piece() ? 1 : 0) == 1) return all;
    std::vector<std::string> outgoing(cluster.size());
    for (std::size_t rank = 0, read = 0, dealt = 0; cluster.is_root() && rank < cluster.size(); ++rank) {
        io::Reads part;
        const std::uint64_t end = Range{0, all.bytes()}.part(rank, cluster.size()).end;
        for (; dealt + part.bytes() < end; ++read) part.add(all.name(read), all.letters(read));
        dealt += part.bytes();
        outgoing[rank] = pack(part);
    }
    return unpack<io::Reads>(std::move(cluster.all_to_all(std::move(outgoing)).front()));
}

}  // namespace

void set_aside_for_reading(Job& job, const ReadRequest& request) {
    set_aside_cram_reference(job, request.paths);
    std::uint64_t most = 0;
    const Range own = job.cluster.share({0, request.paths.size()});
    for (std::uint64_t file = own.begin; file < own.end; ++file)
        most = std::max(most, io::decompression_window(request.paths[file]));
    job.set_aside(job.cluster.max(most) * (request.paired && request.paths.size() > 1 ? 2 : 1));
}

NextBatch batches_of(std::span<const std::string_view> reads) {
    return [reads, next = std::size_t{0}](std::uint64_t bytes) mutable -> std::optional<ReadBatch> {
        if (next == reads.size()) return std::nullopt;
        ReadBatch batch{std::vector<io::Reads>(1), next};
        io::Reads& part = batch.parts.front();
        for (; next < reads.size() && (part.size() == 0 || part.bytes() < bytes); ++next)
            part.add(std::to_string(next), reads[next]);
        return batch;
    };
}

ReadFeed::ReadFeed(Job& job, const ReadRequest& request, std::size_t longest_read, unsigned k)
    : job_(job), longest_read_(longest_read), k_(k), needs_numbers_(request.needs_numbers) {
    Cluster& cluster = job.cluster;
    const std::size_t files = request.paired && request.paths.size() > 1 ? 2 : 1;
    for (auto path = request.paths.begin(); path != request.paths.end(); path += files)
        sources_.push_back({{path, path + files}, request.paired});

    for (const io::ReadSource& source :
         cluster.is_root() ? std::span(sources_) : std::span<io::ReadSource>()) {
        std::ranges::for_each(source.paths, io::require_readable);
        const std::optional<std::uint64_t> bytes = shared_size(source);
        access_.push_back(
            {bytes.value_or(0), bytes.has_value(),
             source.is_paired ? std::nullopt : io::SliceableFile::inspect(source.paths.front())});
    }
    access_ = allgatherv(cluster, std::move(access_));

    // A file may lie on the root's own disk.
    std::vector<std::uint64_t> missed(sources_.size());
    for (std::size_t i = 0; i < sources_.size() && !cluster.is_root(); ++i)
        missed[i] = access_[i].is_shared && shared_size(sources_[i]) != access_[i].bytes ? 1 : 0;
    cluster.sum(missed);
    for (std::size_t i = 0; i < sources_.size(); ++i) {
        if (missed[i] > 0) access_[i] = {};
    }
}

std::optional<ReadBatch> ReadFeed::next(std::uint64_t bytes) {
    while (streams_ != Streams::none || source_ < sources_.size()) {
        if (streams_ == Streams::none && !access_[source_].sliceable) open_streams();
        if (auto batch = streams_ == Streams::none ? next_slices(bytes) : next_of_streams(bytes))
            return batch;
    }
    return std::nullopt;
}

/// The slices of about `bytes` of text, from `next` on, which it advances.
std::vector<ReadFeed::Slice> ReadFeed::cut(std::uint64_t bytes, Slice& next) const {
    constexpr std::uint64_t bytes_per_file = 4096;
    const std::uint64_t slice_bytes =
        std::min<std::uint64_t>(divide_up(bytes, 4 * job_.workers.count()), 1U << 19);
    std::vector<Slice> slices;
    for (std::uint64_t taken = 0;
         taken < bytes && next.source < sources_.size() && access_[next.source].sliceable;) {
        const io::SliceableFile& file = *access_[next.source].sliceable;
        next.bytes = Range{next.bytes.end, file.bytes}.block(0, divide_up(slice_bytes, file.expansion()));
        slices.push_back(next);
        taken += next.bytes.size() * file.expansion();
        if (next.bytes.end < file.bytes) continue;
        next = {next.source + 1, {}};
        taken += bytes_per_file;
    }
    return slices;
}

/// Nothing if a source turns out not to be sliceable.
std::optional<ReadBatch> ReadFeed::next_slices(std::uint64_t bytes) {
    Cluster& cluster = job_.cluster;
    std::uint64_t left = 0;
    for (std::size_t i = source_;
         i < sources_.size() && access_[i].sliceable && left < bytes * cluster.size(); ++i)
        left += (access_[i].bytes - (i == source_ ? offset_ : 0)) * access_[i].sliceable->expansion();
    bytes = std::min(bytes, left / cluster.size() + 1);

    Slice next{source_, {offset_, offset_}};
    std::vector<Slice> own;
    for (unsigned rank = 0; rank < cluster.size(); ++rank) {
        std::vector<Slice> slices = cut(bytes, next);
        if (rank == cluster.rank()) own = std::move(slices);
    }
    std::vector<std::optional<io::Reads>> parsed(own.size());
    job_.workers.for_each(own.size(), [&](std::size_t task, unsigned) {
        const Slice& slice = own[task];
        parsed[task] = access_[slice.source].sliceable->read(sources_[slice.source].paths.front(),
                                                             slice.bytes, longest_read_);
    });

    const auto failed = std::ranges::find_if_not(parsed, &std::optional<io::Reads>::has_value);
    const std::uint64_t source =
        cluster.min(failed == parsed.end() ? sources_.size() : own[failed - parsed.begin()].source);
    if (source < sources_.size()) {
        access_[source].sliceable.reset();
        return std::nullopt;
    }
    ReadBatch batch;
    std::array<std::uint64_t, 2> reads{};  // in all, and of the source that goes on
    for (std::size_t i = 0; i < own.size(); ++i) {
        reads[0] += parsed[i]->size();
        reads[1] += own[i].source == next.source ? parsed[i]->size() : 0;
        batch.parts.push_back(std::move(*parsed[i]));
    }
    if (needs_numbers_) batch.first_number = reads_ + cluster.exscan(reads[0]).begin;
    cluster.sum(reads);
    reads_ += reads[0];
    sliced_reads_ = (next.source == source_ ? sliced_reads_ : 0) + reads[1];
    source_ = next.source;
    offset_ = next.bytes.end;
    return batch;
}

void ReadFeed::open_streams() {
    Cluster& cluster = job_.cluster;
    const auto count_while = [&](auto holds) -> std::size_t {
        return std::find_if_not(access_.begin() + source_, access_.end(), holds) - access_.begin() - source_;
    };
    const std::size_t shared = count_while([](const Access& one) { return !one.sliceable && one.is_shared; });
    streams_ = cluster.size() > 1 && 2 * shared > cluster.size() ? Streams::own : Streams::dealt;
    const std::size_t count = streams_ == Streams::own
                                  ? std::min<std::size_t>(shared, cluster.size())
                                  : count_while([](const Access& one) { return !one.sliceable; });
    std::vector<io::ReadSource> own;
    for (std::size_t i = 0; i < count; ++i) {
        if (cluster.rank() == (streams_ == Streams::own ? i : 0)) own.push_back(sources_[source_ + i]);
    }
    const std::uint64_t skipped = cluster.is_root() ? sliced_reads_ : 0;
    if (streams_ == Streams::own && needs_numbers_) {
        // A rank's first number follows from the files before its own, so those are read twice.
        const bool is_last = cluster.rank() + 1 >= count;
        const auto all = std::numeric_limits<std::uint64_t>::max();
        next_number_ =
            reads_ +
            cluster.exscan(is_last ? 0 : io::ReadStream(own, longest_read_, k_).skip(all) - skipped).begin;
    }
    stream_.emplace(std::move(own), longest_read_, k_).skip(skipped);
    source_ += count;
    offset_ = sliced_reads_ = 0;
}

/// Nothing once dealt streams have ended.
std::optional<ReadBatch> ReadFeed::next_of_streams(std::uint64_t bytes) {
    Cluster& cluster = job_.cluster;
    const bool is_dealt = streams_ == Streams::dealt;
    io::Reads reads = ahead_.valid() ? ahead_.get() : stream_->next(bytes);
    if (reads.size() > 0) {
        ahead_ = std::async(std::launch::async, [this, bytes] {
            io::stop_thread_on(is_abandoned_);
            return stream_->next(bytes);
        });
    }
    std::array<std::uint64_t, 2> counts{reads.size(), reads.size() - (reads.is_cut ? 1 : 0)};  // begun, ended
    const std::uint64_t ended = counts[1];
    cluster.sum(counts);
    if (counts[0] == 0) {
        streams_ = Streams::none;
        missing_.add(stream_->missing_sequences());
        stream_.reset();
        return is_dealt ? std::nullopt : std::optional(ReadBatch());
    }
    ReadBatch batch{{}, std::exchange(next_number_, next_number_ + ended), is_dealt};
    batch.parts.push_back(is_dealt ? deal(cluster, std::move(reads)) : std::move(reads));
    if (is_dealt && needs_numbers_)
        batch.first_number = reads_ + cluster.exscan(batch.parts.front().size()).begin;
    reads_ += counts[1];
    return batch;
}

}  // namespace chromawalk::mpi
