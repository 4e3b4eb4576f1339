#pragma once

#include <span>
#include <string>

#include "chromawalk/core/graph/graph.hpp"
#include "chromawalk/mpi/graph/dictionary.hpp"

// The table of --nodes. Only the root reads it, and holds the nodes' types until they have owners.
namespace chromawalk::mpi {

/// Collective. Adds the listed nodes to `names`, and their types to the root's `labels`. Returns the first
/// name to the root.
std::string add_listed_nodes(Job& job, const std::string& path, NameDictionary& names, graph::Labels& labels);

/// Collective. Leaves each rank those of the root's node types that lie in its range, or without `bounds`
/// all.
void deal_node_types(Cluster& cluster, std::span<const graph::Node> bounds, graph::Labels& labels);

}  // namespace chromawalk::mpi
