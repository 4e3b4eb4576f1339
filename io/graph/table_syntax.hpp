#pragma once

#include <span>
#include <string>
#include <string_view>

#include "chromawalk/io/graph/edge_syntax.hpp"

namespace chromawalk::io {

/// Finds the separator, title, header and columns of an edge list or of BLAST hits from its first `lines`.
[[nodiscard]] EdgeSyntax detect_table(const std::string& name, std::span<const std::string_view> lines,
                                      const SyntaxOptions& options);

}  // namespace chromawalk::io
