#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/cohort/permuter.hpp"
#include "chromawalk/core/cohort/regression.hpp"

// Tests patterns against permuted traits, a group of them at a time, for the highest r² of each.
namespace chromawalk::cohort {

inline constexpr std::size_t group_traits = 8;

/// A value for each trait of a group.
struct alignas(32) Lanes : std::array<float, group_traits> {};

/// The entries in the table of a group: for each ratio its exp(deviance / degrees of freedom), and then the
/// traits' sums.
[[nodiscard]] inline std::size_t group_table_size(std::size_t samples, std::size_t ratios) {
    return (samples + 1) * ratios;
}

void fill_group_table(const Regression& regression, const TraitPermuter& permuter, std::uint64_t seed,
                      std::uint64_t group, std::span<Lanes> table);

/// Adds to a list of records [number of flips, flips, the variances as floats].
void append_pattern(Flips flips, std::span<const double> variances, std::vector<std::uint32_t>& list);

/// A list of patterns, made ready for many groups.
class ReplicateTester {
public:
    ReplicateTester(const Regression& regression, std::vector<std::uint32_t> list);

    void update_maxima(std::span<const Lanes> table, Lanes& maxima) const;

private:
    /// A pattern's, for one ratio.
    struct Factors {
        float precision;  // 1 / x'Mx
        float penalty;    // its term of the deviance, in the form of the table's
    };

    template <std::size_t Ratios>
    void update(std::span<const Lanes> table, Lanes& maxima) const;

    /// The r² at the best ratio between those of the grid, as the observed trait gets it.
    [[nodiscard]] float refine(Flips flips, const Factors* factors, std::span<const Lanes> table,
                               std::size_t lane) const;

    const Regression& regression_;
    std::size_t ratios_;
    std::vector<std::uint32_t> list_;
    std::vector<Factors> factors_;
};

}  // namespace chromawalk::cohort
