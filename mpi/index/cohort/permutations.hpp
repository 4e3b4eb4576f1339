#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "chromawalk/core/cohort/permuter.hpp"
#include "chromawalk/mpi/index/cohort/scan.hpp"
#include "chromawalk/mpi/store/work_dir.hpp"

namespace chromawalk::mpi {

/// The name of the stage, and of the steps that it commits to a work folder.
inline constexpr const char* permutation_stage = "permutations";

/// The permuted traits of an association study. The ranks share the work of drawing and preparing them, and
/// each tests its own patterns against all.
struct Permutations {
    /// The memory of a rank.
    [[nodiscard]] static std::uint64_t bytes_for(std::size_t samples, std::size_t ratios, unsigned threads);

    /// Collective. The highest r² of each replicate. With `work`, they are committed in steps, and those
    /// found there are reused.
    [[nodiscard]] std::vector<float> find_maxima(Job& job, const PatternLists& patterns, WorkDir* work) const;

    const cohort::Regression& regression;
    const cohort::TraitPermuter& permuter;
    std::uint64_t count;
    std::uint64_t seed;
};

}  // namespace chromawalk::mpi
