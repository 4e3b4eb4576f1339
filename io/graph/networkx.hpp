#pragma once

#include <optional>
#include <span>
#include <string>

#include "chromawalk/io/graph/edge_syntax.hpp"
#include "chromawalk/io/table/separator.hpp"

// The edge list that NetworkX writes by default: two nodes, then their attributes as a Python dict.
namespace chromawalk::io {

/// Nothing unless the first `lines` of the file called `name` are of that kind.
[[nodiscard]] std::optional<EdgeSyntax> detect_networkx(const std::string& name, Lines lines,
                                                        const SyntaxOptions& options);

/// An edge without a weight has 1, as in NetworkX.
[[nodiscard]] std::optional<Link> networkx_link(const EdgeSyntax& syntax, std::span<char> line,
                                                Fields& fields);

}  // namespace chromawalk::io
