#include "chromawalk/core/learn/project/projection.hpp"

#include <algorithm>
#include <utility>

#include "chromawalk/core/learn/dense.hpp"
#include "chromawalk/core/learn/project/tsne_descent.hpp"
#include "chromawalk/core/learn/random.hpp"

namespace chromawalk::learn {
namespace {

std::vector<Point> points_of(const Matrix& matrix) {
    std::vector<Point> points(matrix.rows());
    for (std::size_t row = 0; row < points.size(); ++row) points[row] = {matrix[row][0], matrix[row][1]};
    return points;
}

/// Few points end in poor local minima by chance, and cost little to place again from random starts.
std::vector<Point> best_of_restarts(std::vector<Point> first, const Affinities& affinities,
                                    unsigned iterations, const Workers& workers) {
    constexpr std::size_t points_in_all = 1000;
    constexpr std::size_t most_restarts = 31;
    const std::size_t count = first.size();
    std::vector<std::vector<Point>> results(1 + std::min(points_in_all / count, most_restarts));
    if (results.size() == 1) return first;
    results.back() = std::move(first);
    std::vector<double> divergences(results.size());
    workers.for_each(results.size(), [&](std::size_t restart, unsigned) {
        if (results[restart].empty()) {
            Matrix start(count, 2);
            Random random(0, restart);
            for (std::size_t row = 0; row < count; ++row)
                random.fill(start[row], static_cast<float>(tsne_start_spread));
            const float exaggeration = 1 + static_cast<float>(restart % 4) / 2;
            results[restart] = minimise_divergence(points_of(start), affinities, exaggeration, iterations,
                                                   Workers(), [](unsigned) {});
        }
        divergences[restart] = divergence(results[restart], affinities);
    });
    return results[std::ranges::min_element(divergences) - divergences.begin()];
}

}  // namespace

Projection project_by_pca(Matrix rows) {
    Components components = principal_components(std::move(rows), 2);
    return {points_of(components.points), std::move(components.shares)};
}

Projection project_by_tsne(Matrix rows, const TsnePlan& plan, const Workers& workers,
                           const std::function<void(unsigned)>& on_progress) {
    constexpr std::size_t most_columns = 128;
    constexpr float early_exaggeration = 12;
    const auto count = static_cast<float>(rows.rows());
    if (rows.rows() < 4)
        return project_by_pca(scaled_to(std::move(rows), 1));  // the plane holds them exactly

    // Centred and near 1, the values lose no digits when distances are taken from their products.
    const std::size_t columns = std::clamp<std::size_t>(rows.columns(), 2, most_columns);
    rows = scaled_to(principal_components(scaled_to(std::move(rows), 1), columns).points, 1);
    const Affinities affinities =
        find_affinities(rows, std::max(1., std::min(plan.perplexity, (count - 1) / 3.)), workers);
    std::vector<Point> points =
        minimise_divergence(points_of(scaled_to(std::move(rows), tsne_start_spread)), affinities,
                            early_exaggeration, plan.iterations, workers, on_progress);
    return {best_of_restarts(std::move(points), affinities, plan.iterations, workers), {}};
}

}  // namespace chromawalk::learn
