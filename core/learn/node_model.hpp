#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/learn/metrics.hpp"
#include "chromawalk/core/learn/node_labels.hpp"

namespace chromawalk::learn {

struct NodePlan {
    unsigned hops = 2;
    NetworkPlan network{.hidden = 0, .epochs = 60};
};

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
