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

    /// The highest likelihood of a pattern and a trait.
    struct Optimum {
        double place;  ///< On the grid of ratios.
        double r_squared;
    };

    /// What the tests need of some traits. The index of the trait runs fastest, then that of the ratio.
    struct TraitSums {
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

    /// The `covariances` are x'My / sqrt(y'My), and the `deviances` those of the trait.
    [[nodiscard]] Optimum optimise(const OnGrid& covariances, const OnGrid& variances,
                                   OnGrid deviances) const;

    /// The `traits` stand one after the other.
    [[nodiscard]] TraitSums sum_traits(std::span<const double> traits) const;

private:
    [[nodiscard]] double ordinary_variance(Flips flips) const;

    // These fill the sums and the squares of the lengths, before any scaling.
    [[nodiscard]] TraitSums sum_ordinary(std::span<const double> traits) const;
    [[nodiscard]] TraitSums sum_mixed(std::span<const double> traits) const;

    const Trait& trait_;
    Spectrum spectrum_;
    std::vector<OnGrid> weights_;  // the eigenvalues of M
    OnGrid log_determinants_{};
    std::vector<double> basis_sums_;
    TraitSums observed_;
};

}  // namespace chromawalk::cohort
