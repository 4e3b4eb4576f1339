#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "chromawalk/core/cohort/square_matrix.hpp"
#include "chromawalk/core/cohort/trait.hpp"

namespace chromawalk::cohort {

/// The time of a decomposition is cubic in the samples, and it takes two matrices.
inline constexpr std::size_t most_mixed_model_samples = 10'000;

/// The eigenvalues and eigenvectors of the kinship, in the space that the covariates leave. There, a mixed
/// model's covariance is diagonal. The covariates' own directions have zeros for both.
struct Spectrum {
    [[nodiscard]] static Spectrum of(SquareMatrix<double> kinship, const Trait& trait);

    // Products with a matrix that has `columns` values in each row: of the transpose of `sums`, and of
    // `sums`.
    [[nodiscard]] std::vector<double> to_components(std::span<const double> steps, std::size_t columns) const;
    [[nodiscard]] std::vector<double> to_sums(std::span<const double> components, std::size_t columns) const;

    std::vector<double> values;
    SquareMatrix<double> sums;  ///< Entry (a, j) adds the first a values of eigenvector j.
};

}  // namespace chromawalk::cohort
