#pragma once

#include <algorithm>
#include <cstdint>

#include "chromawalk/core/bits/bit_string.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

/// Cuts the keys below a limit into equal shards, and gives each rank a range of them.
/// It decides where work is done, never what comes out.
class Sharding {
public:
    /// Aims at shards that fit a core's cache, given the `bytes` of all ranks' records, which may be a guess.
    /// The arguments must be equal on all ranks.
    Sharding(const Job& job, std::uint64_t keys, std::uint64_t bytes)
        : keys_(keys), ranks_(job.cluster.size()) {
        constexpr std::uint64_t cached_bytes = 1U << 20;
        constexpr std::uint64_t least_bytes = 1U << 16;
        constexpr std::uint64_t filled_together = 6;  // shuffles, each with an open page per shard
        const std::uint64_t rank_bytes = bytes / ranks_;
        const std::uint64_t for_balance =
            std::min<std::uint64_t>(32 * job.workers.count(), rank_bytes / least_bytes);
        // Each worker also has a buffer per shard. The memory plan reserves room for a thousand.
        const std::uint64_t buffered =
            std::clamp<std::uint64_t>(job.memory.working() / job.workers.count() >> 16, 1024, 8192);
        const std::uint64_t most =
            std::clamp<std::uint64_t>(job.pages.open_pages() / filled_together, 1, buffered);
        const std::uint64_t per_rank =
            std::clamp<std::uint64_t>(std::max(rank_bytes / cached_bytes, for_balance), 1, most);
        shift_ = bits::width_below(divide_up(keys, per_rank * ranks_));
        shards_ = {0, divide_up(keys, std::uint64_t{1} << shift_)};
        own_ = job.cluster.share(shards_);
    }

    /// The shards of this rank.
    [[nodiscard]] std::size_t size() const { return own_.size(); }
    [[nodiscard]] Range keys_of(std::size_t shard) const {
        return Range{0, keys_}.block(own_.begin + shard, std::uint64_t{1} << shift_);
    }

    /// Where a record goes first: to one of this rank's shards or, after those, to the queue for its owner.
    [[nodiscard]] std::size_t lanes() const { return size() + ranks_; }
    [[nodiscard]] std::size_t lane_of(std::uint64_t key) const {
        const std::uint64_t shard = key >> shift_;
        return own_.contains(shard) ? shard - own_.begin : size() + shard * ranks_ / shards_.end;
    }

    friend bool operator==(const Sharding&, const Sharding&) = default;

private:
    std::uint64_t keys_;
    std::uint64_t ranks_;
    unsigned shift_;
    Range shards_;
    Range own_;
};

}  // namespace chromawalk::mpi
