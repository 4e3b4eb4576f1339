#pragma once

#include <cstdint>
#include <vector>

#include "chromawalk/core/graph/graph.hpp"

namespace chromawalk::rwr {

using graph::Node;

/// A graph's arcs by target, so that a step of a walk reads at random but writes in order.
struct Inflow {
    std::vector<std::uint64_t> offsets{0};
    std::vector<Node> sources;
    std::vector<double>
        weights;  ///< Over the source's largest, so that no sum overflows. Empty if unweighted.

    /// Rows after those of the nodes. As a source, such a row stands for the sum of its own sources, which
    /// are nodes and earlier bundles.
    Node bundles = 0;

    /// `graph` must be whole. There are no bundles.
    [[nodiscard]] static Inflow of(const graph::Graph& graph);

    [[nodiscard]] Node rows() const { return static_cast<Node>(offsets.size() - 1); }
    [[nodiscard]] Node nodes() const { return rows() - bundles; }
    [[nodiscard]] Range arcs_into(Node target) const { return {offsets[target], offsets[target + 1]}; }
    [[nodiscard]] double weight(std::uint64_t arc) const { return weights.empty() ? 1 : weights[arc]; }
};

}  // namespace chromawalk::rwr
