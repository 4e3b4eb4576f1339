#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/graph/graph.hpp"

// Structures that touch all of a graph. They ignore direction.
namespace chromawalk::graph {

enum class Forest : std::uint8_t { minimum, maximum, random };

/// The numbers below `count`, in an order that `seed` alone decides.
[[nodiscard]] std::vector<std::uint64_t> shuffled(std::uint64_t count, std::uint64_t seed);

/// Marks the edges of a spanning forest, by Kruskal's method; of equal weights the earlier edge wins.
/// A random forest is the minimum one under random weights, which is not uniform over all forests.
[[nodiscard]] std::vector<bool> spanning_forest(Node nodes, const EdgeList& edges, Forest kind,
                                                std::uint64_t seed);

/// Ascending nodes that touch every edge. None can be left out, and they are at most twice the fewest
/// possible.
[[nodiscard]] std::vector<Node> vertex_cover(const Graph& undirected);

}  // namespace chromawalk::graph
