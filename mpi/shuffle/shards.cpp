#include "chromawalk/mpi/shuffle/shards.hpp"

#include <algorithm>
#include <cassert>
#include <cstring>
#include <string>
#include <utility>

namespace chromawalk::mpi {
namespace {

/// So many messages may be under way in each direction, and are then sorted into shards at once.
std::uint64_t window_of(const Job& job) {
    return std::clamp(job.workers.count(), 4U, 16U);
}

/// As large as a few percent of the memory allow, and so small that a queue for each rank can fill one.
std::uint64_t message_bytes_of(const Job& job) {
    const std::uint64_t most = std::min(job.memory.usable() / (64 * window_of(job)),
                                        job.memory.waiting() / (2 * std::uint64_t{job.cluster.size()}));
    return std::clamp<std::uint64_t>(most, 1U << 18, 1U << 21);
}

}  // namespace

Shards::Shards(Job& job, const Sharding& sharding, Format format)
    : Channel(window_of(job) * message_bytes_of(job)),
      job_(job),
      sharding_(sharding),
      format_(format),
      outbox_(job.pages, job.cluster.size(), message_bytes_of(job)),
      buffers_(job.workers.count()) {
    for (std::size_t shard = 0; shard < sharding.size(); ++shard) lanes_.emplace_back(job.pages);
    job.cluster.open(*this);
}

Shards::~Shards() {
    job_.cluster.close(*this);
}

void Shards::allocate(Buffers& buffers) const {
    // NOLINTNEXTLINE(modernize-avoid-c-arrays)
    buffers.bytes = std::make_unique_for_overwrite<std::byte[]>(sharding_.lanes() * buffer_bytes);
    buffers.used.resize(sharding_.lanes());
}

void Shards::store(std::size_t lane, std::span<const std::byte> head, std::span<const std::byte> rest) {
    if (lane >= sharding_.size())
        return outbox_.append(static_cast<unsigned>(lane - sharding_.size()), head, rest);
    const std::scoped_lock lock(lanes_[lane].mutex);
    SpillBuffer& records = lanes_[lane].records;
    records.append(head);
    records.append(rest);
    records.prefetch(buffer_bytes);  // else the next unlock would wait for the copy's cache misses
}

void Shards::flush(Buffers& buffers, std::size_t lane) {
    if (const std::size_t used = std::exchange(buffers.used[lane], 0); used > 0)
        store(lane, {&buffers.bytes[lane * buffer_bytes], used}, {});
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
    store(sharding_.lane_of(key), head, rest);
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

// A record that is relayed finds its way by its key, as if it were pushed here.
void Shards::receive(std::span<Message> messages) {
    const auto sort_in = [&](std::size_t message, unsigned worker) {
        const std::span<const std::byte> bytes = std::as_bytes(std::span(messages[message].bytes));
        [[maybe_unused]] const std::size_t whole = split(bytes, [&](Extent extent, const std::byte* record) {
            append(worker, extent.key, {record, extent.bytes}, {});
        });
        assert(whole == bytes.size());
    };
    if (delivered_) return job_.workers.for_each(messages.size(), sort_in);
    // The other workers are still pushing.
    for (std::size_t message = 0; message < messages.size(); ++message) sort_in(message, 0);
}

void Shards::deliver() {
    if (std::exchange(delivered_, true)) return;
    Cluster& cluster = job_.cluster;
    const auto send_rest = [&](const Nodes* relays) {
        flush_all();
        outbox_.send_rest(cluster.rank(), relays);
        cluster.flush();
    };
    if (cluster.nodes().have_relays()) send_rest(&cluster.nodes());
    send_rest(nullptr);
    cluster.close(*this);
    flush_all();
    buffers_.clear();
    outbox_.clear();
    std::uint64_t held = 0;
    for (Lane& lane : lanes_) {
        lane.records.seal();
        held += lane.records.size();
    }
    job_.count_held(held);
    total_bytes_ = cluster.sum(held);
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
