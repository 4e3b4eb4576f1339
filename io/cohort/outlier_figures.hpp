#pragma once

#include <span>
#include <string>

#include "chromawalk/core/cohort/census.hpp"

namespace chromawalk::io {

/// Figures for html_page: all labels by their size and their private k-mers, and those that stand out.
[[nodiscard]] std::string outlier_figures(const cohort::Census& census, std::span<const std::string> names);

}  // namespace chromawalk::io
