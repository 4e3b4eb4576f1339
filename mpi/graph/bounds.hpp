#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/graph/edges.hpp"
#include "chromawalk/mpi/runtime/cluster.hpp"

// Rank r owns the nodes from bounds[r] up to bounds[r + 1], which may be none.
namespace chromawalk::mpi {

/// In cutting the nodes into ranges, a node with its name counts as this many arcs.
inline constexpr std::uint64_t arcs_per_node = 4;

/// The rank whose range holds `node`.
[[nodiscard]] unsigned owner_of(graph::Node node, std::span<const graph::Node> bounds);

/// Ranges of equal size.
[[nodiscard]] std::vector<graph::Node> even_bounds(const Cluster& cluster, graph::Node nodes);

/// Collective. Ranges of equal load, from the `degrees` of this rank's share of the nodes.
[[nodiscard]] std::vector<graph::Node> bounds_by_degrees(Cluster& cluster, graph::Node nodes,
                                                         std::span<const std::uint32_t> degrees);

/// Collective. Ranges of about equal load, from a sample of the edges that the ranks hold.
[[nodiscard]] std::vector<graph::Node> bounds_by_edges(Cluster& cluster, graph::Node nodes,
                                                       std::span<const graph::EdgeList> lists, bool directed);

}  // namespace chromawalk::mpi
