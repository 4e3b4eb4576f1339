#pragma once

#include <span>
#include <string>

#include "chromawalk/core/rwr/family.hpp"

namespace chromawalk::io {

/// A page with a drawing and a ranked table of the best nodes of each family.
[[nodiscard]] std::string families_as_html(const graph::Graph& graph, const rwr::QuerySets& sets,
                                           std::span<const rwr::Family> families,
                                           const rwr::Species& species);

}  // namespace chromawalk::io
