#pragma once

#include <cstdint>
#include <span>

#include "chromawalk/core/hash.hpp"

namespace chromawalk::learn {

/// The SplitMix64 sequence of one work item.
class Random {
public:
    Random(std::uint64_t seed, std::uint64_t item) : state_(mix(item, seed)) {}

    [[nodiscard]] std::uint64_t bits() { return mix(state_ += 0x9e3779b97f4a7c15); }
    [[nodiscard]] std::uint64_t below(std::uint64_t limit) { return scale(bits(), limit); }

    /// Evenly between -`limit` and `limit`.
    void fill(std::span<float> values, float limit) {
        for (float& value : values) value = limit * (static_cast<float>(bits() >> 40) * 0x1p-23F - 1);
    }

private:
    std::uint64_t state_;
};

/// What random numbers are drawn for. Each purpose has its own, so that one choice never mirrors another.
enum class Purpose : std::uint8_t {
    first_vectors = 1,
    windows,
    pair_order,
    first_weights,
    batches,
    test_pairs,
    baseline,
    label_split,
    plot_sample,
    folds,
};

[[nodiscard]] constexpr std::uint64_t seed_for(Purpose purpose, std::uint64_t seed) {
    return mix(seed, ~static_cast<std::uint64_t>(purpose));
}

}  // namespace chromawalk::learn
