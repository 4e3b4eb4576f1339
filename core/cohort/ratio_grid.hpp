#pragma once

#include <array>
#include <cstddef>

// The mixed model's ratio of genetic to residual variance, from 1e-5 to 1e5 in equal factors. All that
// depends on it is smooth in its logarithm, so it is computed on this grid and interpolated.
namespace chromawalk::cohort {

inline constexpr std::size_t grid_points = 32;

using OnGrid = std::array<double, grid_points>;

/// A `place` is from 0 to grid_points - 1.
[[nodiscard]] double ratio_at(double place);

[[nodiscard]] double interpolate(const OnGrid& values, double place);

[[nodiscard]] double place_of_minimum(const OnGrid& values);

}  // namespace chromawalk::cohort
