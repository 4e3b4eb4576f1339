#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "chromawalk/core/cohort/square_matrix.hpp"
#include "chromawalk/core/cohort/trait.hpp"

// The null model y = covariates + g + e, in which g varies as `ratio` times the kinship, and e as the
// identity. Its precision M is the inverse of that covariance, in the space that the covariates leave.
namespace chromawalk::cohort {

/// The time of a fit is cubic in the samples, and it takes two matrices.
inline constexpr std::size_t most_mixed_model_samples = 10'000;

/// Entry (a, b) adds M over the first a rows and the first b columns.
using PrecisionSums = SquareMatrix<double>;

struct MixedFit {
    PrecisionSums precision;
    double ratio = 0;

    [[nodiscard]] double heritability() const { return ratio / (1 + ratio); }
};

/// By restricted maximum likelihood.
[[nodiscard]] MixedFit fit_mixed_model(SquareMatrix<double> kinship, const Trait& trait);

/// The product with each of the `vectors`, which stand one after the other.
[[nodiscard]] std::vector<double> multiply(const PrecisionSums& precision, std::span<const double> vectors);

}  // namespace chromawalk::cohort
