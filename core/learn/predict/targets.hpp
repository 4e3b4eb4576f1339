#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/learn/predict/network.hpp"

// The classes of examples, be those nodes or edges, and their splits for testing.
namespace chromawalk::learn {

/// The classes of one example: ascending, and not empty.
using ClassSet = std::vector<std::uint32_t>;

[[nodiscard]] Classes kind_of(std::span<const ClassSet> examples);

/// 0 or 1 for each of the `examples` at `places`, and each class.
[[nodiscard]] Matrix truth_of(std::span<const ClassSet> examples, std::span<const std::uint32_t> places,
                              std::size_t classes);

/// Places in a list of examples.
struct LabelSplit {
    std::vector<std::uint32_t> train;
    std::vector<std::uint32_t> test;
};

/// Splits for cross-validation, which test each of `places` once. None if there are fewer than two.
[[nodiscard]] std::vector<LabelSplit> folds_of(std::span<const std::uint32_t> places, std::uint64_t seed);

}  // namespace chromawalk::learn
