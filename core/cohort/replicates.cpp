#include "chromawalk/core/cohort/replicates.hpp"

#include <bit>

#include "chromawalk/core/learn/floats.hpp"

namespace chromawalk::cohort {

void weigh_group(const Regression& regression, const TraitPermuter& permuter, std::uint64_t seed,
                 std::uint64_t group, std::span<Replicates> sums) {
    const std::size_t size = sums.size();
    std::vector<double> traits(group_replicates * size);
    for (std::size_t lane = 0; lane < group_replicates; ++lane)
        permuter.draw({seed, group * group_replicates + lane}, std::span(traits).subspan(lane * size, size));
    regression.weigh(traits);
    for (std::size_t sample = 0; sample < size; ++sample) {
        for (std::size_t lane = 0; lane < group_replicates; ++lane)
            sums[sample][lane] = static_cast<float>(traits[lane * size + sample]);
    }
}

// A flip at 0 adds nothing, and makes their number even.
void append_pattern(Flips flips, double variance, std::vector<std::uint32_t>& patterns) {
    patterns.push_back(static_cast<std::uint32_t>(flips.size() + flips.size() % 2));
    patterns.push_back(std::bit_cast<std::uint32_t>(static_cast<float>(1 / variance)));
    patterns.insert(patterns.end(), flips.begin(), flips.end());
    if (flips.size() % 2 != 0) patterns.push_back(0);
}

void raise_maxima(std::span<const std::uint32_t> patterns, std::span<const Replicates> sums,
                  Replicates& maxima) {
    using learn::Floats;
    constexpr std::size_t width = group_replicates / learn::lanes;
    auto* const highest = reinterpret_cast<Floats*>(maxima.data());
    while (!patterns.empty()) {
        const auto precision = std::bit_cast<float>(patterns[1]);
        const Flips flips = patterns.subspan(2, patterns[0]);
        patterns = patterns.subspan(2 + flips.size());

        std::array<Floats, width> covariances{};
        for (std::size_t at = 0; at < flips.size(); at += 2) {
            const auto* added = reinterpret_cast<const Floats*>(sums[flips[at]].data());
            const auto* taken = reinterpret_cast<const Floats*>(sums[flips[at + 1]].data());
#pragma GCC unroll 16
            for (std::size_t block = 0; block < width; ++block)
                covariances[block] += added[block] - taken[block];
        }
#pragma GCC unroll 16
        for (std::size_t block = 0; block < width; ++block) {
            const Floats r_squared = covariances[block] * covariances[block] * precision;
            highest[block] = r_squared > highest[block] ? r_squared : highest[block];
        }
    }
}

}  // namespace chromawalk::cohort
