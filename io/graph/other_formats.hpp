#pragma once

#include <string>

#include "chromawalk/io/table/table.hpp"

// Files that would make a wrong graph if they were read as edge lists. Each error names the format.
namespace chromawalk::io {

/// GraphML, GML, Pajek and their like, by the first `lines` of the file called `name`.
void refuse_other_graph_formats(const std::string& name, Lines lines);

/// Matrices, adjacency lists and respelled PAF. For a table whose header, if any, names no end columns.
void refuse_other_tables(const Table& table);

/// Whether the file's name, less the ending of a compression, ends so.
[[nodiscard]] bool has_ending(const std::string& name, std::string_view ending);

/// By its name, or by the comments that NetworkX writes.
[[nodiscard]] bool is_adjacency_list(const std::string& name, Lines lines);

}  // namespace chromawalk::io
