#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "chromawalk/core/graph/graph.hpp"
#include "chromawalk/core/learn/predict/edge_features.hpp"
#include "chromawalk/core/learn/predict/node_labels.hpp"
#include "chromawalk/io/learn/legend.hpp"
#include "chromawalk/io/learn/node_vectors.hpp"

namespace chromawalk::io {

/// What a plot shows: a vector, a name and perhaps labels for each of a random sample of `all` items.
struct PlotItems {
    learn::Matrix vectors;
    std::vector<std::string> names;
    std::vector<PointLabels> labels;  ///< Empty if no item can have any.
    LabelSizes known_labels;
    std::uint64_t all = 0;

    /// The labels of each item, joined by '|'.
    [[nodiscard]] std::vector<std::string> label_texts() const;
};

struct PlotSample {
    std::uint64_t most = 20'000;
    std::uint64_t seed = 1;
};

[[nodiscard]] PlotItems nodes_to_plot(const NodeVectors& embedding,
                                      const std::optional<learn::NodeLabels>& labels, PlotSample sample);

/// An edge has the labels that its ends share, or else "between labels". Without `labels`, it has its types.
[[nodiscard]] PlotItems edges_to_plot(const graph::Graph& graph, const learn::Matrix& embedding,
                                      const learn::EdgeFeatures& features,
                                      const std::optional<learn::NodeLabels>& labels, PlotSample sample);

}  // namespace chromawalk::io
