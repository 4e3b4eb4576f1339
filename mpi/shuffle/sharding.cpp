#include "chromawalk/mpi/shuffle/sharding.hpp"

#include "chromawalk/core/bits/bit_string.hpp"
#include "chromawalk/core/hash.hpp"
#include "chromawalk/mpi/runtime/collectives.hpp"

namespace chromawalk::mpi {
namespace {

std::uint64_t shards_per_rank(const Job& job, std::uint64_t bytes) {
    constexpr std::uint64_t cached_bytes = 1U << 20;
    constexpr std::uint64_t least_bytes = 1U << 16;
    constexpr std::uint64_t filled_together = 6;  // shuffles, each with an open page per shard
    const std::uint64_t rank_bytes = bytes / job.cluster.size();
    const std::uint64_t for_balance =
        std::min<std::uint64_t>(32 * job.workers.count(), rank_bytes / least_bytes);
    // Each worker also has a buffer per shard. The memory plan reserves room for a thousand.
    const std::uint64_t buffered =
        std::clamp<std::uint64_t>(job.memory.working() / job.workers.count() >> 16, 1024, 8192);
    const std::uint64_t most =
        std::clamp<std::uint64_t>(job.pages.open_pages() / filled_together, 1, buffered);
    return std::clamp<std::uint64_t>(std::max(rank_bytes / cached_bytes, for_balance), 1, most);
}

/// The bounds of `parts` ranges of `keys` that hold equal shares of the sample. Some may be empty.
std::vector<std::uint64_t> quantiles(Range keys, std::span<const std::uint64_t> sample, std::uint64_t parts) {
    sample = {std::ranges::lower_bound(sample, keys.begin), std::ranges::lower_bound(sample, keys.end)};
    std::vector<std::uint64_t> bounds{keys.begin};
    for (std::uint64_t part = 1; part < parts; ++part)
        bounds.push_back(sample.empty() ? keys.part(part, parts).begin
                                        : sample[part * sample.size() / parts]);
    bounds.push_back(keys.end);
    return bounds;
}

std::vector<std::uint64_t> sample_by_weight(const Job& job, std::uint64_t keys,
                                            const WeightBefore& weight_before) {
    std::vector<std::uint64_t> sample(Sharding::sample_size(job));
    for (std::size_t i = 0; i < sample.size(); ++i)
        sample[i] = weighted_quantile(keys, weight_before, i, sample.size());
    return sample;
}

}  // namespace

std::uint64_t weighted_quantile(std::uint64_t keys, const WeightBefore& weight_before, std::uint64_t part,
                                std::uint64_t parts) {
    if (part == parts) return keys;
    const std::uint64_t weight = Range{0, weight_before(keys)}.part(part, parts).begin;
    return Range{0, keys}.first_where(
        [&](std::uint64_t key) { return weight_before(key) + weight_before(key + 1) >= 2 * weight; });
}

Sharding::Sharding(const Job& job, std::uint64_t keys, std::uint64_t bytes)
    : rank_bounds_(quantiles({0, keys}, {}, job.cluster.size())) {
    const Range own = job.cluster.share({0, keys});
    shift_ = bits::width_below(divide_up(own.size(), shards_per_rank(job, bytes)));
    bounds_.push_back(own.begin);
    while (bounds_.back() < own.end) bounds_.push_back(own.block(size(), std::uint64_t{1} << shift_).end);
}

Sharding::Sharding(const Job& job, std::uint64_t keys, std::uint64_t bytes,
                   std::span<const std::uint64_t> sample)
    : rank_bounds_(quantiles({0, keys}, sample, job.cluster.size())),
      bounds_(quantiles({rank_bounds_[job.cluster.rank()], rank_bounds_[job.cluster.rank() + 1]}, sample,
                        shards_per_rank(job, bytes))) {
    bounds_.erase(std::unique(bounds_.begin(), bounds_.end()), bounds_.end());
}

Sharding::Sharding(const Job& job, std::uint64_t keys, std::uint64_t bytes, const WeightBefore& weight_before)
    : Sharding(job, keys, bytes, sample_by_weight(job, keys, weight_before)) {}

SystematicSampler::SystematicSampler(const Job& job, std::uint64_t total, std::uint64_t seed)
    : stride_(total / Sharding::sample_size(job) + 1), passed_(scale(mix(seed), stride_)) {}

std::vector<std::uint64_t> gather_sample(Job& job, std::span<const std::vector<std::uint64_t>> of_workers) {
    std::vector<std::uint64_t> sample;
    for (const std::vector<std::uint64_t>& keys : of_workers)
        sample.insert(sample.end(), keys.begin(), keys.end());
    sample = allgatherv(job.cluster, std::move(sample));
    std::ranges::sort(sample);
    return sample;
}

}  // namespace chromawalk::mpi
