#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/cohort/lineages.hpp"
#include "chromawalk/core/cohort/regression.hpp"

// Tests patterns against permuted traits, a group of replicates at a time, for the highest r² of each.
namespace chromawalk::cohort {

inline constexpr std::size_t group_replicates = 64;

/// A value for each replicate of a group.
struct alignas(64) Replicates : std::array<float, group_replicates> {};

/// Fills `sums`, an entry for each sample, with the weighed traits of a group. A replicate's permutation
/// depends on the seed and on its number alone.
void weigh_group(const Regression& regression, const TraitPermuter& permuter, std::uint64_t seed,
                 std::uint64_t group, std::span<Replicates> sums);

/// Adds to a list of records [number of flips, 1 / variance as a float, flips].
void append_pattern(Flips flips, double variance, std::vector<std::uint32_t>& patterns);

/// Raises `maxima` to the r² of the listed patterns.
void raise_maxima(std::span<const std::uint32_t> patterns, std::span<const Replicates> sums,
                  Replicates& maxima);

}  // namespace chromawalk::cohort
