#pragma once

#include <span>
#include <vector>

#include "chromawalk/core/cohort/mixed_model.hpp"
#include "chromawalk/core/cohort/pattern.hpp"
#include "chromawalk/core/cohort/trait.hpp"

namespace chromawalk::cohort {

/// Generalised least squares of a trait y on a pattern x, at a cost that depends on the flips alone. With the
/// precision M, the slope is x'My / x'Mx, and r² is (x'My)² / (x'Mx y'My).
class Regression {
public:
    struct Fit {
        double beta;  ///< In the phenotype's units.
        double r_squared;
    };

    /// Without a `precision`, these are ordinary least squares. The trait must outlive it.
    Regression(const Trait& trait, PrecisionSums precision);

    [[nodiscard]] const Trait& trait() const { return trait_; }

    /// x'Mx, or 0 if the covariates determine the pattern.
    [[nodiscard]] double variance(Flips flips) const;

    [[nodiscard]] Fit fit(Flips flips, double variance) const;

    /// Replaces each of the `traits`, which stand one after the other, by the prefix sums of My / sqrt(y'My).
    /// Returns those roots.
    std::vector<double> weigh(std::span<double> traits) const;

private:
    const Trait& trait_;
    PrecisionSums precision_;
    std::vector<double> basis_sums_;
    std::vector<double> trait_sums_;
    double trait_length_;
};

}  // namespace chromawalk::cohort
