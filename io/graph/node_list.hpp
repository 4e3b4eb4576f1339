#pragma once

#include <string>

#include "chromawalk/core/graph/graph.hpp"

namespace chromawalk::io {

/// Adds the nodes of a table with the columns name and, optionally, type.
void read_node_list(const std::string& path, graph::Labels& labels);

/// Gives the type "" to nodes that have none, if any node has one.
void complete_node_types(graph::Labels& labels);

}  // namespace chromawalk::io
