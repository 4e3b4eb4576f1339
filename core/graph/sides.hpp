#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "chromawalk/core/graph/graph.hpp"

namespace chromawalk::graph {

/// The two sides of a graph that is bipartite, or is so but for a few edges.
struct Sides {
    /// What tells which sides of different components belong together.
    enum class Alignment : std::uint8_t {
        direction,  ///< Sources are one side, and sinks the other.
        columns,    ///< The side of a component's lowest node, which is the first column of an edge list.
        none,       ///< Each component has two sides of its own.
    };

    /// 0 for a node without an edge, whose side is unknown; else 1 or 2, and further pairs under `none`.
    std::vector<std::uint32_t> of_node;
    Alignment alignment = Alignment::none;
    std::uint64_t components = 0;  ///< Those with an edge; not counted under `direction`.
    std::uint64_t exceptions = 0;  ///< Edges within a side, or under `direction` not from source to sink.
    bool beyond_chance = false;    ///< Not so for most forests and tiny graphs, which are bipartite anyway.
};

/// None if too many edges are exceptions. Loops are ignored.
[[nodiscard]] std::optional<Sides> find_sides(const Graph& graph, const Workers& workers);

}  // namespace chromawalk::graph
