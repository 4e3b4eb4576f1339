#pragma once

#include <array>
#include <string>
#include <string_view>
#include <utility>

#include "chromawalk/core/rwr/family.hpp"
#include "chromawalk/io/store/dataset.hpp"

namespace chromawalk::io {

inline constexpr Format rwr_format{"chromawalk-rwr", 1};

/// The real-valued columns of a result, in the table's order.
inline constexpr std::array<std::pair<std::string_view, double rwr::Member::*>, 6> family_columns{{
    {"score", &rwr::Member::score},
    {"p_value", &rwr::Member::p_value},
    {"node_p_value", &rwr::Member::node_p_value},
    {"q_value", &rwr::Member::q_value},
    {"max_norm_score", &rwr::Member::max_norm_score},
    {"species_norm_score", &rwr::Member::species_norm_score},
}};

[[nodiscard]] std::string family_header();

/// The TSV lines under that header. What is missing reads NA.
[[nodiscard]] std::string family_as_tsv(std::string_view set, const rwr::Family& family,
                                        const graph::Names& nodes, const rwr::Species& species);

}  // namespace chromawalk::io
