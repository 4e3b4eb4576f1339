#include "chromawalk/mpi/index/query/answerer.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>

#include "chromawalk/core/cache_line.hpp"

namespace chromawalk::mpi {

Answerer::Answerer(Job& job, OpenIndex& index, const QueryOptions& options, OrderedText& output)
    : job_(job),
      options_(options),
      plan_(index.plan),
      output_(output),
      k_(index.file.content().spec.k),
      lookup_(*index.lookup),
      supply_(index.supply),
      reporter_(job, index.file, options, plan_.count_bytes),
      partial_(job, reporter_, index.file.content().labels) {}

// Several ranks hold a round's text until it ends, so their batches are sized by the text that the last ones
// gave.
void Answerer::answer_all(const NextBatch& next) {
    Cluster& cluster = job_.cluster;
    const std::uint64_t most_text =
        std::min<std::uint64_t>(job_.memory.waiting() / 2, 16 * plan_.batch_bytes);
    const bool adapts = cluster.size() > 1 && plan_.graph.part != GraphPlan::Part::turns;
    std::uint64_t bytes = divide_up(plan_.batch_bytes, adapts ? 16 : 1);
    while (const std::optional<ReadBatch> batch = next(bytes)) {
        const std::uint64_t before = output_.text_bytes();
        answer(*batch);
        if (batch->ends_round) output_.end_round();
        std::array<std::uint64_t, 2> sums{totals_.reads, output_.text_bytes() - before};
        cluster.sum(sums);
        job_.log.progress("reads", sums[0], 0);
        const std::uint64_t growth = sums[1] / cluster.size() / bytes + 1;
        if (adapts)
            bytes = std::clamp(std::min(most_text / growth, 4 * bytes), divide_up(plan_.batch_bytes, 256),
                               plan_.batch_bytes);
    }
    if (options_.format == QueryOptions::Format::summary) write_summary();
}

void Answerer::answer(const ReadBatch& batch) {
    start(batch);
    lookup_.start(windows_);
    for (;;) {
        if (!has_work_ && in_hand_.end < windows_.size()) look_up_more();
        const std::uint64_t busy = has_work_ ? 1 : 0;
        if ((supply_.is_collective() ? job_.cluster.max(busy) : busy) == 0) return;
        const std::size_t admitted = supply_.admit(std::span(found_.hits).subspan(hit_));
        if (has_work_) answer_admitted(hit_ + admitted);
    }
}

void Answerer::write_summary() {
    reporter_.sum_summaries(job_.cluster);
    output_.write(job_.cluster.is_root() ? 1 : 0,
                  [&](std::size_t, unsigned, io::TextBuffer& text) { reporter_.write_summary(text); });
}

void Answerer::start(const ReadBatch& batch) {
    first_number_ = batch.first_number;
    piece_ = nullptr;
    names_.clear();
    windows_.clear();
    first_windows_.assign(1, 0);
    for (const io::Reads& reads : batch.parts) {
        if (reads.is_piece()) piece_ = &reads;
        totals_.reads += reads.size() - (reads.is_cut ? 1 : 0);
        for (std::size_t read = 0; read < reads.size(); ++read) {
            names_.push_back(reads.name(read));
            kmer::add_windows(reads.letters(read), k_, windows_);
            first_windows_.push_back(windows_.size());
            totals_.longest = std::max<std::uint64_t>(totals_.longest, reads.letters(read).size());
        }
    }
    in_hand_ = {};
    read_ = 0;
}

void Answerer::look_up_more() {
    lookup_.next(plan_.most_hits, found_);
    in_hand_ = {in_hand_.end, in_hand_.end + found_.size()};
    totals_.valid_kmers += valid_kmers({0, found_.size()});
    hit_ = 0;
    has_work_ = true;
}

Range Answerer::found_windows(std::size_t read) const {
    return {std::max<std::uint64_t>(first_windows_[read], in_hand_.begin) - in_hand_.begin,
            std::min<std::uint64_t>(first_windows_[read + 1], in_hand_.end) - in_hand_.begin};
}

std::uint64_t Answerer::valid_kmers(Range windows) const {
    const std::span<const std::uint32_t> kmers =
        std::span(found_.kmers).subspan(windows.begin, windows.size());
    return std::accumulate(kmers.begin(), kmers.end(), std::uint64_t{0});
}

/// The hits from `hit_` up to `end_hit` have their tiles. Each turn of the loop takes a run of whole reads,
/// or else a part of one read.
void Answerer::answer_admitted(std::size_t end_hit) {
    const auto ends_in_hand = [&](std::size_t read) { return first_windows_[read + 1] <= in_hand_.end; };
    for (const std::size_t first_hit = hit_; first_windows_[read_] < in_hand_.end;) {
        if (piece_ == nullptr && !partial_.is_open() && ends_in_hand(read_)) {
            const std::size_t end = Range{read_, names_.size()}.first_where(
                [&](std::size_t read) { return !ends_in_hand(read) || end_hit_of(read) > end_hit; });
            if (end > read_) {
                answer_whole({read_, end});
                hit_ = end_hit_of(end - 1);
                read_ = end;
                continue;
            }
            if (hit_ > first_hit) return;  // it may fit once it comes first
        }
        const std::size_t end = std::min(end_hit_of(read_), end_hit);
        partial_.add_hits(std::span(found_.hits).subspan(hit_, end - hit_),
                          piece_ != nullptr ? piece_->offset : 0, supply_.tiles());
        hit_ = end;
        if (hit_ < end_hit_of(read_)) return;
        partial_.add_valid_kmers(valid_kmers(found_windows(read_)));
        if (!ends_in_hand(read_) || (piece_ != nullptr && piece_->is_cut)) break;
        output_.write(1, [&](std::size_t, unsigned worker, io::TextBuffer& text) {
            partial_.finish(names_[read_], first_number_ + read_, worker, text);
        });
        ++read_;
    }
    has_work_ = false;
}

// A task should fill one buffer at most, since it may have to wait for its turn to empty it.
void Answerer::answer_whole(Range reads) {
    using Step = query::TileCache::Step;
    constexpr std::uint64_t task_bytes = 1U << 17;
    constexpr std::uint64_t trial_reads = 16;
    while (!reads.empty()) {
        const Range some = text_per_read_ == 0 ? reads.block(0, trial_reads * job_.workers.count()) : reads;
        const std::uint64_t task_reads = std::clamp<std::uint64_t>(
            std::min(task_bytes / (text_per_read_ + 1), some.size() / (16 * job_.workers.count())), 1, 2048);
        const std::uint64_t before = output_.text_bytes();
        output_.write(divide_up(some.size(), task_reads),
                      [&](std::size_t task, unsigned worker, io::TextBuffer& text) {
                          for (Range left = some.block(task, task_reads); !left.empty(); ++left.begin) {
                              if (left.size() > 3) prefetch(left.begin + 3, Step::slot);
                              if (left.size() > 2) prefetch(left.begin + 2, Step::block);
                              if (left.size() > 1) prefetch(left.begin + 1, Step::tile);
                              answer_one(left.begin, worker, text);
                          }
                      });
        text_per_read_ = (output_.text_bytes() - before) / some.size() + 1;
        reads.begin = some.end;
    }
}

/// For the tiles of a read's first hits.
void Answerer::prefetch(std::size_t read, query::TileCache::Step step) const {
    constexpr std::size_t most_hits = 32;
    const std::span<const kmer::Hit> hits = found_.of(found_windows(read));
    for (const kmer::Hit& hit : hits.first(std::min(hits.size(), most_hits))) {
        query::TileCache::for_each_piece(hit,
                                         [&](Range nodes) { supply_.tiles().prefetch(nodes.begin, step); });
    }
}

void Answerer::answer_one(std::size_t read, unsigned worker, io::TextBuffer& text) {
    const Range windows = found_windows(read);
    const std::span<const kmer::Hit> hits = found_.of(windows);
    const ReadFacts facts{names_[read], first_number_ + read, valid_kmers(windows),
                          reporter_.found_kmers(hits, supply_.tiles())};
    reporter_.answer(facts, hits, supply_.tiles(), worker, text);
}

}  // namespace chromawalk::mpi
