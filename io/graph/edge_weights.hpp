#pragma once

#include <string_view>

#include "chromawalk/io/graph/edge_syntax.hpp"
#include "chromawalk/io/table/table.hpp"

// Which column of an edge table holds the weights, and what they mean.
namespace chromawalk::io {

/// Sets the weights and the decimal mark of a `syntax` whose ends and types are chosen. `stated` is the
/// user's column.
void choose_weights(Table& table, std::optional<std::size_t> stated, const SyntaxOptions& options,
                    EdgeSyntax& syntax);

/// Whether most hits of a table without a header have their bit score in column 11, and their E-value in 12.
[[nodiscard]] bool has_evalues_last(Rows hits);

/// Sets the weight and the remark. Throws unless `cell` is a finite number of at least 0.
void set_weight(Link& link, std::string_view cell, const EdgeSyntax& syntax);

}  // namespace chromawalk::io
