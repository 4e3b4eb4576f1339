#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "chromawalk/core/cohort/pattern.hpp"
#include "chromawalk/core/cohort/ratio_grid.hpp"
#include "chromawalk/core/cohort/spectrum.hpp"

namespace chromawalk::cohort {

/// Generalised least squares of a trait y on a pattern x. The samples vary as a ratio times the kinship, plus
/// the identity; M is the inverse of that, in the space that the covariates leave. Then the slope is
/// x'My / x'Mx, and r² is (x'My)² / (x'Mx y'My). Each pattern takes the ratio with the highest restricted
/// likelihood.
class Regression {
public:
    struct Fit {
        double beta;  ///< In the phenotype's units.
        double r_squared;
    };

    /// What the tests need of some traits. The index of the trait runs fastest, then that of the ratio.
    struct Weighed {
        std::vector<double> sums;       ///< For each sample, the prefix sums of My / sqrt(y'My).
        std::vector<double> lengths;    ///< sqrt(y'My)
        std::vector<double> deviances;  ///< -2 log likelihood, without the terms of the pattern.
    };

    /// With an empty `spectrum`, these are ordinary least squares, with a single ratio. The trait must
    /// outlive it.
    Regression(const Trait& trait, Spectrum spectrum);

    [[nodiscard]] const Trait& trait() const { return trait_; }
    [[nodiscard]] std::size_t ratios() const { return weights_.empty() ? 1 : grid_points; }

    /// Of the mixed model without a pattern: the kinship's share of the variance.
    [[nodiscard]] std::optional<double> heritability() const;

    /// x'Mx for each ratio. Nothing if the covariates determine the pattern.
    [[nodiscard]] std::optional<OnGrid> variances(Flips flips) const;

    [[nodiscard]] Fit fit(Flips flips, const OnGrid& variances) const;

    /// The `traits` stand one after the other.
    [[nodiscard]] Weighed weigh(std::span<const double> traits) const;

private:
    [[nodiscard]] double ordinary_variance(Flips flips) const;

    // These fill the sums and the squares of the lengths, before any scaling.
    [[nodiscard]] Weighed weigh_ordinary(std::span<const double> traits) const;
    [[nodiscard]] Weighed weigh_mixed(std::span<const double> traits) const;

    const Trait& trait_;
    Spectrum spectrum_;
    std::vector<OnGrid> weights_;  // the eigenvalues of M
    OnGrid log_determinants_{};
    std::vector<double> basis_sums_;
    Weighed observed_;
};

}  // namespace chromawalk::cohort
