#pragma once

#include <cstdint>
#include <string>

#include "chromawalk/core/graph/graph.hpp"
#include "chromawalk/io/table/table_output.hpp"

namespace chromawalk::io {

/// The cells "source" and "target", and "weight" and "type" where the graph has them.
void add_edge_header(TableOutput& table, graph::Traits traits);

/// The cells under that header.
void add_edge(TableOutput& table, const graph::Graph& graph, const graph::EdgeList& edges, std::size_t index);

/// Returns how many nodes have no edge, and so no line.
std::uint64_t write_edge_list(const graph::Graph& graph, const std::string& path);

}  // namespace chromawalk::io
