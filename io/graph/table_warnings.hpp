#pragma once

#include <cstdint>

#include "chromawalk/io/graph/edge_syntax.hpp"
#include "chromawalk/io/table/table.hpp"

// Warnings for a table that can be read as an edge list, but may be meant otherwise.
namespace chromawalk::io {

/// A first edge with a word for a weight passes for a header, and a header of unusual names for an edge.
/// `header_line` is 0 if the file has none.
void warn_of_doubtful_header(Table& table, std::uint64_t header_line, const EdgeSyntax& syntax);

/// For a table whose first two columns are the ends only by their place.
void warn_of_doubtful_ends(Table& table);

/// For a table without a header.
void warn_of_further_columns(Table& table, const EdgeSyntax& syntax);

}  // namespace chromawalk::io
