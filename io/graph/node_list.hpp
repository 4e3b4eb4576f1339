#pragma once

#include <span>
#include <string>
#include <vector>

#include "chromawalk/core/graph/graph.hpp"
#include "chromawalk/io/system/log.hpp"

namespace chromawalk::io {

/// The rows of a table with the columns name and, optionally, type.
struct NodeList {
    std::string names;               ///< Packed, as Names does, but they may repeat.
    std::vector<graph::Type> types;  ///< Into `type_texts`; no_type for a row without that cell.
    graph::Names type_texts;
};

[[nodiscard]] NodeList read_node_list(const std::string& path, Log& log);

/// Gives the type of each row to its one of `nodes`. Several types are one text, with '|' between them. A
/// node that has a type already gains those of the row.
void add_node_types(const NodeList& list, std::span<const graph::Node> nodes, graph::Labels& labels);

/// The names of such a table. Those of the `known` nodes may hold blanks and commas.
[[nodiscard]] graph::Names read_node_names(const std::string& path, const graph::Names& known, Log& log);

/// Gives the type "" to nodes that have none, if the graph has node types.
void complete_node_types(graph::Labels& labels);

}  // namespace chromawalk::io
