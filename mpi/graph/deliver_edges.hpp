#pragma once

#include <span>

#include "chromawalk/mpi/graph/read_edges.hpp"

namespace chromawalk::mpi {

/// Collective. Sends each edge to the ranks that own one of its arcs, or without `bounds` to all ranks.
/// Messages are bounded, and what was sent is freed.
void deliver_edges(Cluster& cluster, EdgeShare& share, std::span<const graph::Node> bounds);

}  // namespace chromawalk::mpi
