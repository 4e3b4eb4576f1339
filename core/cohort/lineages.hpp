#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/cohort/tree.hpp"

namespace chromawalk::cohort {

/// The model in which a trait is an effect of each lineage plus noise.
struct Lineages {
    std::vector<std::uint32_t> of_sample;  ///< Numbered from 0.
    double ratio = 0;                      ///< The variance of the effects over that of the noise.
    double mean = 0;
};

/// The cut of the tree that gives the trait the highest restricted likelihood. Noise can only be told from
/// effects within a lineage, so there are at most half as many as samples.
[[nodiscard]] Lineages fit_lineages(const Tree& tree, std::span<const double> trait);

}  // namespace chromawalk::cohort
