#include "chromawalk/core/cohort/replicates.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <utility>

#include "chromawalk/core/learn/floats.hpp"

namespace chromawalk::cohort {
namespace {

using learn::Floats;

/// For each lane, the values with the least cost and with the next.
class TwoBest {
public:
    void offer(Floats cost, Floats value) {
        const auto is_least = cost < costs_[0];
        const Floats loser = is_least ? costs_[0] : cost;
        values_[1] = loser < costs_[1] ? (is_least ? values_[0] : value) : values_[1];
        costs_[1] = loser < costs_[1] ? loser : costs_[1];
        values_[0] = is_least ? value : values_[0];
        costs_[0] = is_least ? cost : costs_[0];
    }

    [[nodiscard]] Floats higher_value() const { return values_[0] > values_[1] ? values_[0] : values_[1]; }

private:
    static constexpr float none = std::numeric_limits<float>::infinity();

    std::array<Floats, 2> costs_{learn::splat(none), learn::splat(none)};
    std::array<Floats, 2> values_{};
};

}  // namespace

void fill_group_table(const Regression& regression, const TraitPermuter& permuter, std::uint64_t seed,
                      std::uint64_t group, std::span<Lanes> table) {
    const std::size_t size = regression.trait().size();
    std::vector<double> traits(group_traits * size);
    for (std::size_t lane = 0; lane < group_traits; ++lane)
        permuter.draw(seed, group * group_traits + lane, std::span(traits).subspan(lane * size, size));
    Regression::TraitSums summed = regression.sum_traits(traits);
    for (double& value : summed.deviances) value = std::exp(value / regression.trait().degrees_of_freedom());
    std::size_t at = 0;
    for (const std::vector<double>* values : {&summed.deviances, &summed.sums}) {
        for (const double value : *values) {
            table[at / group_traits][at % group_traits] = static_cast<float>(value);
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
    : regression_(regression), ratios_(regression.ratios()), list_(std::move(list)) {
    const auto exponent = static_cast<float>(1 / regression.trait().degrees_of_freedom());
    for (std::size_t at = 0; at < list_.size(); at += ratios_) {
        at += 1 + list_[at];
        for (const std::uint32_t bits : std::span(list_).subspan(at, ratios_)) {
            const auto variance = std::bit_cast<float>(bits);
            factors_.push_back({1 / variance, std::pow(variance, exponent)});
        }
    }
}

float ReplicateTester::refine(Flips flips, const Factors* factors, std::span<const Lanes> table,
                              std::size_t lane) const {
    OnGrid covariances{};
    OnGrid variances{};
    OnGrid deviances{};
    for (std::size_t point = 0; point < ratios_; ++point) {
        for (const std::uint32_t flip : flips)
            covariances[point] = table[(flip + 1) * ratios_ + point][lane] - covariances[point];
        variances[point] = 1.0 / factors[point].precision;
        deviances[point] = regression_.trait().degrees_of_freedom() * std::log(double{table[point][lane]});
    }
    return static_cast<float>(regression_.optimise(covariances, variances, deviances).r_squared);
}

// The best ratio lies between the two best of the grid, so the higher r² of those bounds the pattern's. The
// few patterns whose bound passes a maximum are refined.
template <std::size_t Ratios>
void ReplicateTester::update(std::span<const Lanes> table, Lanes& maxima) const {
    constexpr std::size_t width = group_traits / learn::lanes;
    constexpr std::size_t together = std::min<std::size_t>(Ratios, 8 / width);  // so many fit the registers
    const auto* const scales = reinterpret_cast<const Floats*>(table.data());
    const Floats* const sums = scales + Ratios * width;
    const Factors* factors = factors_.data();
    for (std::size_t at = 0; at < list_.size(); at += 1 + list_[at] + Ratios, factors += Ratios) {
        const Flips flips(&list_[at + 1], list_[at]);
        std::array<TwoBest, width> best;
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
                best[block % width].offer((1 - r_squared) * scales[first * width + block] * own.penalty,
                                          r_squared);
            }
        }
        for (std::size_t lane = 0; lane < group_traits; ++lane) {
            const float bound = best[lane / learn::lanes].higher_value()[lane % learn::lanes];
            if (bound > maxima[lane]) [[unlikely]]
                maxima[lane] = std::max(maxima[lane], std::min(bound, refine(flips, factors, table, lane)));
        }
    }
}

void ReplicateTester::update_maxima(std::span<const Lanes> table, Lanes& maxima) const {
    ratios_ == 1 ? update<1>(table, maxima) : update<grid_points>(table, maxima);
}

}  // namespace chromawalk::cohort
