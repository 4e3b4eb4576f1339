#pragma once

#include <cstdint>
#include <vector>

#include "chromawalk/core/graph/components.hpp"

namespace chromawalk::graph {

/// Where the diameter of an undirected graph must be sought (the iFUB method of Crescenzi et al.).
/// Two nodes within d hops of their component's centre are at most 2d apart. So searches may start from
/// `nodes` in order, and stop at the first whose depth is at most half the longest distance seen.
struct Fringe {
    std::uint64_t longest_seen = 0;
    std::vector<Node> nodes;   ///< By descending depth.
    std::vector<Node> depths;  ///< One for each of `nodes`.
};

[[nodiscard]] Fringe find_fringe(const Graph& graph, const Components& components);

}  // namespace chromawalk::graph
