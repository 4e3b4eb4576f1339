#include "chromawalk/mpi/shuffle/shards.hpp"

#include <algorithm>
#include <cstring>
#include <string>
#include <utility>

namespace chromawalk::mpi {

Shards::Shards(Job& job, const Sharding& sharding, Format format)
    : job_(job), sharding_(sharding), format_(format), buffers_(job.workers.count()) {
    for (std::size_t lane = 0; lane < sharding.lanes(); ++lane) lanes_.emplace_back(job.pages);
}

void Shards::allocate(Buffers& buffers) const {
    buffers.bytes.resize(lanes_.size() * buffer_bytes);
    buffers.used.resize(lanes_.size());
}

void Shards::flush(Buffers& buffers, std::size_t lane) {
    const std::scoped_lock lock(lanes_[lane].mutex);
    SpillBuffer& records = lanes_[lane].records;
    records.append(
        std::span(buffers.bytes).subspan(lane * buffer_bytes, std::exchange(buffers.used[lane], 0)));
    records.prefetch(buffer_bytes);  // else the next unlock would wait for the copy's cache misses
}

void Shards::flush_all() {
    for (Buffers& buffers : buffers_) {
        for (std::size_t lane = 0; lane < buffers.used.size(); ++lane) flush(buffers, lane);
    }
}

void Shards::append(unsigned worker, std::uint64_t key, std::span<const std::byte> head,
                    std::span<const std::byte> rest) {
    if (head.size() + rest.size() <= buffer_bytes) {
        std::ranges::copy(rest, std::ranges::copy(head, room(worker, key, head.size() + rest.size())).out);
        return;
    }
    Lane& lane = lanes_[sharding_.lane_of(key)];
    const std::scoped_lock lock(lane.mutex);
    lane.records.append(head);
    lane.records.append(rest);
}

template <class Visit>
std::size_t Shards::split(std::span<const std::byte> bytes, Visit visit) const {
    std::size_t at = 0;
    while (bytes.size() - at >= format_.header_bytes) {
        const Extent extent = format_.measure(&bytes[at]);
        if (extent.bytes > bytes.size() - at) break;
        visit(extent, &bytes[at]);
        at += extent.bytes;
    }
    return at;
}

void Shards::deliver() {
    if (std::exchange(delivered_, true)) return;
    flush_all();
    std::uint64_t pushed = 0;
    for (const Lane& lane : lanes_) pushed += lane.records.size();
    total_bytes_ = job_.cluster.sum(pushed);
    if (total_bytes_ > 0) exchange();
    flush_all();
    buffers_.clear();
    for (Lane& lane : lanes_) {
        lane.records.seal();
        job_.count_held(lane.records.size());
    }
}

void Shards::exchange() {
    constexpr std::uint64_t round_bytes = 1U << 20;  // of all messages of a rank: they stay in its cache
    const unsigned ranks = job_.cluster.size();
    const std::uint64_t message_bytes = std::max<std::uint64_t>(round_bytes / ranks, PagePool::page_bytes);
    const auto queue = [&](unsigned rank) -> SpillBuffer& { return lanes_[sharding_.size() + rank].records; };
    std::uint64_t longest = 0;
    for (unsigned rank = 0; rank < ranks; ++rank) longest = std::max(longest, queue(rank).size());
    const std::uint64_t rounds = divide_up(job_.cluster.max(longest), message_bytes);

    std::vector<std::string> unfinished(ranks);  // the start of a record whose rest comes next round
    for (std::uint64_t round = 0; round < rounds; ++round) {
        std::vector<std::string> messages(ranks);
        for (unsigned rank = 0; rank < ranks; ++rank) {
            if (round * message_bytes >= queue(rank).size()) continue;
            const Range piece = Range{0, queue(rank).size()}.block(round, message_bytes);
            messages[rank].resize(piece.size());
            queue(rank).read(piece.begin, std::as_writable_bytes(std::span(messages[rank])));
            queue(rank).release_before(piece.end);
        }
        messages = job_.cluster.all_to_all(std::move(messages));
        job_.workers.for_each(ranks, [&](std::size_t rank, unsigned worker) {
            std::string& bytes = unfinished[rank];
            bytes = bytes.empty() ? std::move(messages[rank]) : std::move(bytes) + messages[rank];
            bytes.erase(0,
                        split(std::as_bytes(std::span(bytes)), [&](Extent extent, const std::byte* record) {
                            append(worker, extent.key, {record, extent.bytes}, {});
                        }));
        });
    }
    for (unsigned rank = 0; rank < ranks; ++rank) queue(rank).clear();
}

void Shards::for_each_record(std::size_t shard,
                             const std::function<void(Extent, const std::byte*)>& visit) const {
    constexpr std::uint64_t chunk_bytes = 1U << 18;
    const SpillBuffer& records = lanes_[shard].records;
    std::vector<std::byte> bytes;
    for (std::uint64_t index = 0; index < divide_up(records.size(), chunk_bytes); ++index) {
        const Range chunk = Range{0, records.size()}.block(index, chunk_bytes);
        bytes.resize(bytes.size() + chunk.size());
        records.read(chunk.begin, std::span(bytes).last(chunk.size()));
        bytes.erase(bytes.begin(), bytes.begin() + static_cast<std::ptrdiff_t>(split(bytes, visit)));
    }
}

std::size_t Shards::copy(const Slice& slice, std::span<std::byte> out) const {
    if (slice.keys == sharding_.keys_of(slice.shard)) {
        lanes_[slice.shard].records.read(0, out);
        return out.size();
    }
    std::size_t used = 0;
    for_each_record(slice.shard, [&](Extent extent, const std::byte* record) {
        if (!slice.keys.contains(extent.key)) return;
        std::memcpy(&out[used], record, extent.bytes);
        used += extent.bytes;
    });
    return used;
}

}  // namespace chromawalk::mpi
