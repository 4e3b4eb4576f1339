#pragma once

#include <functional>
#include <span>
#include <vector>

#include "chromawalk/core/learn/project/affinities.hpp"
#include "chromawalk/core/learn/project/quadtree.hpp"

namespace chromawalk::learn {

/// The spread of the points at the start, at which t-SNE's kernel is still flat.
inline constexpr double tsne_start_spread = 1e-2;

/// Gradient descent from `points`. The first third of the iterations multiplies the affinities by
/// `early_exaggeration`.
[[nodiscard]] std::vector<Point> minimise_divergence(
    std::vector<Point> points, const Affinities& affinities, float early_exaggeration, unsigned iterations,
    const Workers& workers, const std::function<void(unsigned iteration)>& on_progress);

/// Kullback and Leibler's, up to a term that is the same for all `points`. It takes time in points².
[[nodiscard]] double divergence(std::span<const Point> points, const Affinities& affinities);

}  // namespace chromawalk::learn
