#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

using WeightBefore = std::function<std::uint64_t(std::uint64_t key)>;

/// The first key of one of `parts` ranges of equal weight. A key goes to the range that has its middle.
[[nodiscard]] std::uint64_t weighted_quantile(std::uint64_t keys, const WeightBefore& weight_before,
                                              std::uint64_t part, std::uint64_t parts);

/// Cuts the keys below a limit into shards, and gives each rank a range of them.
/// It decides where work is done, never what comes out.
///
/// It aims at shards that fit a core's cache, given the `bytes` of all ranks' records, which may be a guess.
/// The arguments must be equal on all ranks.
class Sharding {
public:
    /// For records that are spread evenly over the keys.
    Sharding(const Job& job, std::uint64_t keys, std::uint64_t bytes);

    /// For others. The keys of `sample` ascend, and each stands for as many bytes.
    Sharding(const Job& job, std::uint64_t keys, std::uint64_t bytes, std::span<const std::uint64_t> sample);

    /// Likewise where the weight of the keys before any key is known.
    Sharding(const Job& job, std::uint64_t keys, std::uint64_t bytes, const WeightBefore& weight_before);

    /// The size of a sample that balances the ranks within a few percent.
    [[nodiscard]] static std::uint64_t sample_size(const Job& job) {
        return std::max<std::uint64_t>(1U << 14, 512 * std::uint64_t{job.cluster.size()});
    }

    /// The shards of this rank.
    [[nodiscard]] std::size_t size() const { return bounds_.size() - 1; }
    [[nodiscard]] Range keys_of(std::size_t shard) const { return {bounds_[shard], bounds_[shard + 1]}; }

    /// Where a record goes first: to one of this rank's shards or, after those, to the queue for its owner.
    [[nodiscard]] std::size_t lanes() const { return size() + rank_bounds_.size() - 1; }
    [[nodiscard]] std::size_t lane_of(std::uint64_t key) const {
        if (!Range{bounds_.front(), bounds_.back()}.contains(key))
            return size() + range_of(key, rank_bounds_);
        return shift_ == uneven ? range_of(key, bounds_) : (key - bounds_.front()) >> shift_;
    }

    friend bool operator==(const Sharding&, const Sharding&) = default;

private:
    static constexpr unsigned uneven = 64;

    /// The index of the last bound that is at most `key`; without branches, as keys come in no order.
    [[nodiscard]] static std::size_t range_of(std::uint64_t key, const std::vector<std::uint64_t>& bounds) {
        std::size_t first = 0;
        for (std::size_t count = bounds.size() - 1; count > 1; count -= count / 2)
            first += bounds[first + count / 2] <= key ? count / 2 : 0;
        return first;
    }

    std::vector<std::uint64_t> rank_bounds_;  // the first key of each rank, and the limit
    std::vector<std::uint64_t> bounds_;       // likewise for this rank's shards
    unsigned shift_ = uneven;                 // else a shard has 2^shift_ keys
};

/// Draws a sample for a Sharding: a record's key counts as often as its bytes pass a mark.
class SystematicSampler {
public:
    /// Of records of `total` bytes over all ranks. Samplers that run side by side should differ in `seed`.
    SystematicSampler(const Job& job, std::uint64_t total, std::uint64_t seed);

    /// How often the next record is drawn.
    [[nodiscard]] std::uint64_t draws(std::uint64_t bytes) {
        passed_ += bytes;
        return passed_ < stride_ ? 0 : std::exchange(passed_, passed_ % stride_) / stride_;
    }

private:
    std::uint64_t stride_;
    std::uint64_t passed_;
};

/// Collective. The keys that the workers of all ranks drew, ascending.
[[nodiscard]] std::vector<std::uint64_t> gather_sample(
    Job& job, std::span<const std::vector<std::uint64_t>> of_workers);

}  // namespace chromawalk::mpi
