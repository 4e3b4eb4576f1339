#pragma once

#include <cstdint>
#include <vector>

#include "chromawalk/core/graph/pair_space.hpp"

namespace chromawalk::graph {

/// Distinct pairs of `space` that are no edge, in random order. Each block gives its share of the edges as
/// far as it can, uniformly. Undirected pairs have their lower node first. Throws if there are too few.
[[nodiscard]] std::vector<Edge> sample_non_edges(const Graph& graph, const PairSpace& space,
                                                 std::uint64_t count, std::uint64_t seed);

}  // namespace chromawalk::graph
