#include "chromawalk/core/cohort/replicates.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <utility>

#include "chromawalk/core/learn/floats.hpp"

namespace chromawalk::cohort {

void fill_group_table(const Regression& regression, const TraitPermuter& permuter, std::uint64_t seed,
                      std::uint64_t group, std::span<Replicates> table) {
    const std::size_t size = regression.trait().size();
    std::vector<double> traits(group_replicates * size);
    for (std::size_t lane = 0; lane < group_replicates; ++lane)
        permuter.draw({seed, group * group_replicates + lane}, std::span(traits).subspan(lane * size, size));
    Regression::Weighed weighed = regression.weigh(traits);
    for (double& value : weighed.deviances) value = std::exp(value / regression.trait().degrees_of_freedom());
    std::size_t at = 0;
    for (const std::vector<double>* values : {&weighed.deviances, &weighed.sums}) {
        for (const double value : *values) {
            table[at / group_replicates][at % group_replicates] = static_cast<float>(value);
            ++at;
        }
    }
}

// A flip at 0 adds nothing, and makes their number even.
void append_pattern(Flips flips, std::span<const double> variances, std::vector<std::uint32_t>& list) {
    list.push_back(static_cast<std::uint32_t>(flips.size() + flips.size() % 2));
    list.insert(list.end(), flips.begin(), flips.end());
    if (flips.size() % 2 != 0) list.push_back(0);
    for (const double variance : variances)
        list.push_back(std::bit_cast<std::uint32_t>(static_cast<float>(variance)));
}

ReplicateTester::ReplicateTester(const Regression& regression, std::vector<std::uint32_t> list)
    : ratios_(regression.ratios()), list_(std::move(list)) {
    const auto exponent = static_cast<float>(1 / regression.trait().degrees_of_freedom());
    for (std::size_t at = 0; at < list_.size(); at += ratios_) {
        at += 1 + list_[at];
        for (const std::uint32_t bits : std::span(list_).subspan(at, ratios_)) {
            const auto variance = std::bit_cast<float>(bits);
            factors_.push_back({1 / variance, std::pow(variance, exponent)});
        }
    }
}

template <std::size_t Ratios>
void ReplicateTester::raise(std::span<const Replicates> table, Replicates& maxima) const {
    using learn::Floats;
    constexpr std::size_t width = group_replicates / learn::lanes;
    constexpr std::size_t together = std::min<std::size_t>(Ratios, 8 / width);  // so many fit the registers
    const auto* const scales = reinterpret_cast<const Floats*>(table.data());
    const Floats* const sums = scales + Ratios * width;
    auto* const highest = reinterpret_cast<Floats*>(maxima.data());
    const Factors* factors = factors_.data();
    for (std::size_t at = 0; at < list_.size(); at += 1 + list_[at] + Ratios, factors += Ratios) {
        const Flips flips(&list_[at + 1], list_[at]);
        std::array<Floats, width> least;
        least.fill(learn::splat(std::numeric_limits<float>::infinity()));
        std::array<Floats, width> chosen{};
        for (std::size_t first = 0; first < Ratios; first += together) {
            std::array<Floats, together * width> covariances{};
            for (std::size_t pair = 0; pair < flips.size(); pair += 2) {
                const Floats* added = sums + (flips[pair] * Ratios + first) * width;
                const Floats* taken = sums + (flips[pair + 1] * Ratios + first) * width;
#pragma GCC unroll 8
                for (std::size_t block = 0; block < together * width; ++block)
                    covariances[block] += added[block] - taken[block];
            }
#pragma GCC unroll 8
            for (std::size_t block = 0; block < together * width; ++block) {
                const Factors own = factors[first + block / width];
                const Floats r_squared = covariances[block] * covariances[block] * own.precision;
                const Floats cost = (1 - r_squared) * scales[first * width + block] * own.penalty;
                chosen[block % width] = cost < least[block % width] ? r_squared : chosen[block % width];
                least[block % width] = cost < least[block % width] ? cost : least[block % width];
            }
        }
        for (std::size_t block = 0; block < width; ++block)
            highest[block] = chosen[block] > highest[block] ? chosen[block] : highest[block];
    }
}

void ReplicateTester::raise_maxima(std::span<const Replicates> table, Replicates& maxima) const {
    Replicates own = maxima;  // which no other thread's share a cache line with
    ratios_ == 1 ? raise<1>(table, own) : raise<grid_points>(table, own);
    maxima = own;
}

}  // namespace chromawalk::cohort
