#pragma once

#include <cstdint>

#include "chromawalk/core/cohort/pattern.hpp"
#include "chromawalk/core/cohort/square_matrix.hpp"

namespace chromawalk::cohort {

/// The weight of the patterns that only one of two samples has.
using Distances = SquareMatrix<double>;

/// The second differences of the weight that two samples share, in the lower triangle and modulo 2^64. A
/// pattern changes one for each pair of its flips, and those of threads and ranks add up in any order.
using SharedDifferences = SquareMatrix<std::uint64_t>;

void add_pattern(Flips flips, std::uint64_t weight, SharedDifferences& differences);

[[nodiscard]] Distances distances_from(SharedDifferences differences);

/// The covariance of the samples' presence over all patterns, each centred, with a mean diagonal of 1.
[[nodiscard]] SquareMatrix<double> kinship_from(Distances distances);

}  // namespace chromawalk::cohort
