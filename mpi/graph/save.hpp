#pragma once

#include <string>
#include <string_view>

#include "chromawalk/core/graph/graph.hpp"
#include "chromawalk/io/store/dataset.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

class SharedFile;

/// Collective. The names of all nodes, packed, from a sharded or replicated graph; each rank writes a part.
void add_node_names(Job& job, SharedFile& file, std::string_view dataset, const graph::Graph& graph);

/// Collective. Stores a graph, whether sharded or replicated; each rank writes a part.
void store_graph(Job& job, const graph::Graph& graph, const std::string& path, io::Attributes origin);

/// Collective. Stores a replicated graph if `path` ends in .h5, and else writes it as an edge list.
void save_graph(Job& job, const graph::Graph& graph, const std::string& path, io::Attributes origin);

}  // namespace chromawalk::mpi
