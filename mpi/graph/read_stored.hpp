#pragma once

#include <span>
#include <vector>

#include "chromawalk/io/graph/stored_graph.hpp"
#include "chromawalk/mpi/graph/dictionary.hpp"

// A stored graph, of which each rank reads a share.
namespace chromawalk::mpi {

/// Collective. Bounds for `nodes`, of which the file has the first ones.
[[nodiscard]] std::vector<graph::Node> stored_bounds(Cluster& cluster, const io::StoredGraph& file,
                                                     graph::Node nodes);

/// Collective. The names of this rank's range, or without `bounds` all.
[[nodiscard]] graph::Names read_stored_names(Cluster& cluster, const io::StoredGraph& file,
                                             std::span<const graph::Node> bounds);

/// Collective. For a graph that is to gain nodes; `names` must be empty.
void insert_stored_names(Cluster& cluster, const io::StoredGraph& file, NameDictionary& names);

}  // namespace chromawalk::mpi
