#pragma once

#include <span>
#include <vector>

#include "chromawalk/core/learn/predict/network.hpp"

// From the chances of classes to the classes that are named.
namespace chromawalk::learn {

/// A threshold that no chance passes.
inline constexpr double likeliest_only = 2;

/// Whether to name each class of one example: the likeliest always, and any with a chance above `threshold`.
[[nodiscard]] std::vector<bool> decide(std::span<const double> chances, double threshold);

struct Threshold {
    double value = likeliest_only;
    double micro_f1 = 0;  ///< On the examples that it was chosen on.
};

/// The threshold of the highest micro-F1, or for `one_of`, likeliest_only. `chances` and `truth` have a row
/// for each example. A model is too sure of those that it was trained on, so they should be others.
[[nodiscard]] Threshold choose_threshold(std::span<const double> chances, const Matrix& truth, Classes kind);

}  // namespace chromawalk::learn
