#pragma once

#include "chromawalk/core/cohort/lineages.hpp"
#include "chromawalk/core/cohort/spectrum.hpp"
#include "chromawalk/io/text/text_output.hpp"
#include "chromawalk/mpi/index/cohort/patterns.hpp"

namespace chromawalk::mpi {

/// How a trait varies if no pattern matters. All ranks have it.
struct NullModel {
    /// The samples are unrelated.
    [[nodiscard]] static NullModel plain(const cohort::Trait& trait);

    /// Collective. The ranks add up the kinship, and the root decomposes it. It also writes the kinship to
    /// `output`, if it has one.
    [[nodiscard]] static NullModel mixed(Job& job, const Study& study, DistinctPatterns& patterns,
                                         const cohort::Trait& trait, io::TextOutput* output);

    cohort::Spectrum spectrum;
    cohort::Tree tree;
    cohort::Lineages lineages;
};

}  // namespace chromawalk::mpi
