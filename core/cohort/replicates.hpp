#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/cohort/lineages.hpp"
#include "chromawalk/core/cohort/regression.hpp"

// Tests patterns against permuted traits, a group of replicates at a time, for the highest r² of each. A test
// takes the best ratio of the grid, without interpolation.
namespace chromawalk::cohort {

inline constexpr std::size_t group_replicates = 8;

/// A value for each replicate of a group.
struct alignas(32) Replicates : std::array<float, group_replicates> {};

/// The entries in the table of a group: for each ratio its exp(deviance / degrees of freedom), and then the
/// weighed traits' sums.
[[nodiscard]] inline std::size_t group_table_size(std::size_t samples, std::size_t ratios) {
    return (samples + 1) * ratios;
}

/// A replicate's permutation depends on the seed and on its number alone.
void fill_group_table(const Regression& regression, const TraitPermuter& permuter, std::uint64_t seed,
                      std::uint64_t group, std::span<Replicates> table);

/// Adds to a list of records [number of flips, flips, the variances as floats].
void append_pattern(Flips flips, std::span<const double> variances, std::vector<std::uint32_t>& list);

/// A list of patterns, made ready for many groups.
class ReplicateTester {
public:
    ReplicateTester(const Regression& regression, std::vector<std::uint32_t> list);

    void raise_maxima(std::span<const Replicates> table, Replicates& maxima) const;

private:
    /// A pattern's, for one ratio.
    struct Factors {
        float precision;  // 1 / x'Mx
        float penalty;    // its term of the deviance, in the form of the table's
    };

    template <std::size_t Ratios>
    void raise(std::span<const Replicates> table, Replicates& maxima) const;

    std::size_t ratios_;
    std::vector<std::uint32_t> list_;
    std::vector<Factors> factors_;
};

}  // namespace chromawalk::cohort
