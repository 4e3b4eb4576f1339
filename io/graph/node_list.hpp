#pragma once

#include <string>

#include "chromawalk/core/graph/graph.hpp"
#include "chromawalk/io/system/log.hpp"

namespace chromawalk::io {

/// Adds the nodes of a table with the columns name and, optionally, type. Several types are one text, with
/// '|' between them. A node that is listed again gains the types of that line.
void read_node_list(const std::string& path, graph::Labels& labels, Log& log);

/// The names of such a table. Those of the `known` nodes may hold blanks and commas.
[[nodiscard]] graph::Names read_node_names(const std::string& path, const graph::Names& known, Log& log);

/// Gives the type "" to nodes that have none, if any node has one.
void complete_node_types(graph::Labels& labels);

}  // namespace chromawalk::io
