#pragma once

#include <span>
#include <string>

#include "chromawalk/core/rwr/family.hpp"

namespace chromawalk::io {

/// A page with a drawing and a ranked table of the best nodes of each family. `warnings` are those that
/// concern no single family.
[[nodiscard]] std::string families_as_html(const graph::Graph& graph, const rwr::QuerySets& sets,
                                           std::span<const rwr::Family> families, const rwr::Species& species,
                                           std::span<const std::string> warnings);

}  // namespace chromawalk::io
