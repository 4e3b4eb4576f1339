#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "chromawalk/mpi/shuffle/outbox.hpp"
#include "chromawalk/mpi/shuffle/sharding.hpp"
#include "chromawalk/mpi/shuffle/spill_buffer.hpp"

namespace chromawalk::mpi {

/// A range of keys within one shard: as much as one thread takes into memory at a time.
struct Slice {
    std::size_t index;  // among this rank's slices, which ascend
    std::size_t shard;
    Range keys;
    std::uint64_t bytes;
};

/// The bytes behind a Shuffle. Any thread of any rank pushes records, which travel to the ranks that own
/// their keys while it goes on. After delivery they are read slice by slice, in no particular order.
class Shards : private Channel {
public:
    struct Extent {
        std::uint64_t key;
        std::size_t bytes;
    };

    /// Tells a record's key and size from its first `header_bytes`.
    struct Format {
        std::size_t header_bytes;
        Extent (*measure)(const std::byte* header);
    };

    /// All ranks make their shuffles in the same order.
    Shards(Job& job, const Sharding& sharding, Format format);
    Shards(const Shards&) = delete;
    Shards& operator=(const Shards&) = delete;
    ~Shards() override;

    [[nodiscard]] const Sharding& sharding() const { return sharding_; }

    /// Collective; later calls do nothing. Ends when all records are with their owners.
    void deliver();

    // After delivery.
    [[nodiscard]] std::uint64_t bytes_in(std::size_t shard) const { return lanes_[shard].records.size(); }
    [[nodiscard]] std::uint64_t total_bytes() const { return total_bytes_; }
    void for_each_record(std::size_t shard, const std::function<void(Extent, const std::byte*)>& visit) const;
    void release(std::size_t shard) { lanes_[shard].records.clear(); }

protected:
    static constexpr std::size_t buffer_bytes = 512;

    /// Room for a record of at most `buffer_bytes`.
    [[nodiscard]] std::byte* room(unsigned worker, std::uint64_t key, std::size_t bytes) {
        Buffers& buffers = buffers_[worker];
        if (buffers.used.empty()) [[unlikely]]
            allocate(buffers);
        const std::size_t lane = sharding_.lane_of(key);
        if (buffers.used[lane] + bytes > buffer_bytes) [[unlikely]]
            flush(buffers, lane);
        std::byte* place = &buffers.bytes[lane * buffer_bytes + buffers.used[lane]];
        buffers.used[lane] += static_cast<std::uint32_t>(bytes);
        return place;
    }

    /// Adds a record of any size, given in two parts.
    void append(unsigned worker, std::uint64_t key, std::span<const std::byte> head,
                std::span<const std::byte> rest);

    /// The records of a slice, one after the other, as elements of a size that divides theirs.
    template <class Element>
    [[nodiscard]] std::vector<Element> read_as(const Slice& slice) const {
        std::vector<Element> elements(std::min(slice.bytes, bytes_in(slice.shard)) / sizeof(Element));
        elements.resize(copy(slice, std::as_writable_bytes(std::span(elements))) / sizeof(Element));
        return elements;
    }

private:
    struct Lane {
        explicit Lane(PagePool& pool) : records(pool) {}

        std::mutex mutex;
        SpillBuffer records;
    };

    /// One worker's: a small buffer for each lane.
    struct Buffers {
        std::unique_ptr<std::byte[]> bytes;  // NOLINT(modernize-avoid-c-arrays): unused lanes stay untouched
        std::vector<std::uint32_t> used;
    };

    void allocate(Buffers& buffers) const;
    void flush(Buffers& buffers, std::size_t lane);
    void flush_all();
    void store(std::size_t lane, std::span<const std::byte> head, std::span<const std::byte> rest);

    [[nodiscard]] bool has_message() const override { return outbox_.has_message(); }
    [[nodiscard]] Message next_message() override { return outbox_.next_message(); }
    void receive(std::span<Message> messages) override;

    [[nodiscard]] std::size_t copy(const Slice& slice, std::span<std::byte> out) const;

    /// Visits the whole records at the start of `bytes`, and returns how many bytes they take.
    template <class Visit>
    std::size_t split(std::span<const std::byte> bytes, Visit visit) const;

    Job& job_;
    Sharding sharding_;
    Format format_;
    std::deque<Lane> lanes_;  // of this rank's shards
    Outbox outbox_;           // the other lanes
    std::vector<Buffers> buffers_;
    bool delivered_ = false;
    std::uint64_t total_bytes_ = 0;
};

}  // namespace chromawalk::mpi
