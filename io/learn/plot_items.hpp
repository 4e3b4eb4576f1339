#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "chromawalk/core/graph/graph.hpp"
#include "chromawalk/core/learn/predict/edge_features.hpp"
#include "chromawalk/core/learn/predict/node_labels.hpp"
#include "chromawalk/io/learn/node_vectors.hpp"

namespace chromawalk::io {

/// What a plot shows: a vector, a name and perhaps a group for each of a random sample of `all` items.
struct PlotItems {
    learn::Matrix vectors;
    std::vector<std::string> names;
    std::vector<std::string> groups;
    std::uint64_t all = 0;
};

struct PlotSample {
    std::uint64_t most = 20'000;
    std::uint64_t seed = 1;
};

/// The group of a node is its labels, joined by '|'.
[[nodiscard]] PlotItems nodes_to_plot(const NodeVectors& embedding,
                                      const std::optional<learn::NodeLabels>& labels, PlotSample sample);

/// The group of an edge is that of its ends if they agree, or without labels its type.
[[nodiscard]] PlotItems edges_to_plot(const graph::Graph& graph, const learn::Matrix& embedding,
                                      const learn::EdgeFeatures& features,
                                      const std::optional<learn::NodeLabels>& labels, PlotSample sample);

}  // namespace chromawalk::io
