#pragma once

#include <cstddef>

#include "chromawalk/core/learn/matrix.hpp"

// Dense algebra, on the calling thread. Results take their shape here.
namespace chromawalk::learn {

/// product = left right
void multiply(const Matrix& left, const Matrix& right, Matrix& product);

/// product = left rightᵀ: each row of `left` times each row of `right`.
void multiply_rows(const Matrix& left, const Matrix& right, Matrix& product);

/// product = leftᵀ right
void multiply_columns(const Matrix& left, const Matrix& right, Matrix& product);

struct Components {
    Matrix points;
    std::vector<double> shares;  ///< Of the variance.
};

/// The rows of `points` on their first `count` principal axes, each pointing the way of its largest loading.
/// Axes beyond the columns of `points` are zero.
[[nodiscard]] Components principal_components(Matrix points, std::size_t count);

}  // namespace chromawalk::learn
