#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "chromawalk/core/cohort/census.hpp"

// Figures for html_page of how common the k-mers are.
namespace chromawalk::io {

/// The k-mers of the core, the shell and the cloud.
[[nodiscard]] std::array<std::uint64_t, 3> partition_sizes(const cohort::Census& census);

[[nodiscard]] std::string spectrum_figure(const cohort::Census& census);
[[nodiscard]] std::string growth_figure(const cohort::Census& census);

}  // namespace chromawalk::io
