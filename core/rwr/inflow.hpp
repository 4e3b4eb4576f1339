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

    /// `graph` must be whole.
    [[nodiscard]] static Inflow of(const graph::Graph& graph);

    [[nodiscard]] Node nodes() const { return static_cast<Node>(offsets.size() - 1); }
    [[nodiscard]] Range arcs_into(Node target) const { return {offsets[target], offsets[target + 1]}; }
};

}  // namespace chromawalk::rwr
