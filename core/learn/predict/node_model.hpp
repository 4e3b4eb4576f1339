#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/graph/graph.hpp"
#include "chromawalk/core/learn/predict/metrics.hpp"
#include "chromawalk/core/learn/predict/node_labels.hpp"

namespace chromawalk::learn {

struct NodePlan {
    unsigned hops = 2;  ///< With none, labels are not propagated either.
    NetworkPlan network{.epochs = 60};
};

/// A hidden layer pays only where there are several examples for each input.
[[nodiscard]] constexpr unsigned usual_hidden_units(std::size_t examples, std::size_t inputs) {
    return examples >= 4 * inputs ? 64 : 0;
}

/// With more inputs than examples, a network can learn the examples by heart unless it loses most inputs.
[[nodiscard]] constexpr double usual_dropout(std::size_t examples, std::size_t inputs) {
    return examples >= inputs ? NetworkPlan().dropout : 0.8;
}

struct LabelTask {
    const graph::Graph& graph;  ///< Undirected.
    const Matrix& inputs;       ///< A row for every node.
    const NodeLabels& labels;
    NodePlan plan;
};

/// A network on the nodes' inputs, whose chances are propagated over the graph together with the known
/// labels. It reads no label but those that it is trained on, and is the same for any number of threads.
class NodeModel {
public:
    /// Trains on the labelled nodes at the places `train`. Cross-validation among them chooses restart() and
    /// threshold().
    NodeModel(const LabelTask& task, std::span<const std::uint32_t> train, std::uint64_t seed,
              const Workers& workers);

    /// The chance of each class for each of `nodes`.
    [[nodiscard]] std::vector<double> chances(std::span<const graph::Node> nodes) const;

    /// Of the propagation; 1 if there is none.
    [[nodiscard]] double restart() const { return restart_; }

    /// For decide().
    [[nodiscard]] double threshold() const { return threshold_; }

private:
    void cross_validate(const LabelTask& task, std::span<const std::uint32_t> train, std::uint64_t seed,
                        const Workers& workers);

    double restart_ = 1;
    double threshold_ = likeliest_only;
    Matrix chances_;  // a row for every node
};

/// The baseline gives every node the shares that the classes have in training.
[[nodiscard]] Comparison test_labels(const NodeModel& model, const NodeLabels& labels,
                                     const LabelSplit& split);

}  // namespace chromawalk::learn
