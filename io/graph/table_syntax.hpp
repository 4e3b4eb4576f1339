#pragma once

#include <string>

#include "chromawalk/io/graph/edge_syntax.hpp"
#include "chromawalk/io/table/separator.hpp"

namespace chromawalk::io {

/// Finds the kind, separator, header and columns of a table of edges from its first `lines`.
[[nodiscard]] EdgeSyntax detect_table(const std::string& name, Lines lines, const SyntaxOptions& options);

}  // namespace chromawalk::io
