#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/learn/predict/metrics.hpp"
#include "chromawalk/core/learn/predict/node_labels.hpp"

namespace chromawalk::learn {

struct NodePlan {
    unsigned hops = 2;
    NetworkPlan network{.epochs = 60};
};

/// A hidden layer pays only where there are several examples for each input.
[[nodiscard]] constexpr unsigned usual_hidden_units(std::size_t examples, std::size_t inputs) {
    return examples >= 4 * inputs ? 64 : 0;
}

/// Trains a network on the labelled nodes at the places `train`, and returns the chance of each class for
/// each of `nodes`. `inputs` has a row for every node. The result is the same for any number of threads.
[[nodiscard]] std::vector<double> predict_labels(const Matrix& inputs, const NodeLabels& labels,
                                                 std::span<const std::uint32_t> train,
                                                 std::span<const graph::Node> nodes, const NetworkPlan& plan,
                                                 std::uint64_t seed, const Workers& workers);

/// The baseline gives every node the shares that the classes have in training.
[[nodiscard]] Comparison test_labels(const Matrix& inputs, const NodeLabels& labels, const LabelSplit& split,
                                     const NetworkPlan& plan, std::uint64_t seed, const Workers& workers);

}  // namespace chromawalk::learn
