#pragma once

#include <span>
#include <string>

#include "chromawalk/core/cohort/census.hpp"
#include "chromawalk/core/cohort/sketch.hpp"
#include "chromawalk/core/cohort/tree.hpp"
#include "chromawalk/io/index/index_file.hpp"

namespace chromawalk::io {

/// The `tree` joins the `leaves`.
[[nodiscard]] std::string overview_as_html(const IndexFile& file, const cohort::Census& census,
                                           std::span<const cohort::Sketch::Representative> leaves,
                                           const cohort::Tree& tree);

}  // namespace chromawalk::io
