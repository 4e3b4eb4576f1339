#include "chromawalk/core/learn/project/projection.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numeric>
#include <utility>

#include "chromawalk/core/learn/dense.hpp"
#include "chromawalk/core/learn/project/affinities.hpp"

namespace chromawalk::learn {
namespace {

std::vector<Point> points_of(const Matrix& matrix) {
    std::vector<Point> points(matrix.rows());
    for (std::size_t row = 0; row < points.size(); ++row) points[row] = {matrix[row][0], matrix[row][1]};
    return points;
}

/// A quarter of the gradient of the Kullback-Leibler divergence.
std::vector<Point> gradient(const std::vector<Point>& points, const Affinities& affinities,
                            float exaggeration, const Workers& workers) {
    constexpr float angle = 0.5F;
    constexpr std::uint64_t points_per_task = 512;
    const Quadtree tree(points, angle);
    std::vector<Point> forces(points.size());
    std::vector<Quadtree::Repulsion> repulsions(points.size());
    workers.for_each(divide_up(points.size(), points_per_task), [&](std::size_t task, unsigned) {
        const Range part = Range{0, points.size()}.block(task, points_per_task);
        for (std::uint64_t i = part.begin; i < part.end; ++i) {
            Point attraction;
            for (const auto [other, affinity] : affinities[i]) {
                const Point away{points[i].x - points[other].x, points[i].y - points[other].y};
                const float strength = affinity / (1 + away.x * away.x + away.y * away.y);
                attraction = {attraction.x + strength * away.x, attraction.y + strength * away.y};
            }
            forces[i] = attraction;
            repulsions[i] = tree.at(points[i]);
        }
    });
    double closeness = 1e-12;
    for (const Quadtree::Repulsion& repulsion : repulsions)
        closeness += repulsion.closeness - 1;  // less the point itself
    const auto share = static_cast<float>(1 / closeness);
    for (std::size_t i = 0; i < points.size(); ++i) {
        forces[i] = {exaggeration * forces[i].x - share * repulsions[i].force.x,
                     exaggeration * forces[i].y - share * repulsions[i].force.y};
    }
    return forces;
}

/// One coordinate under momentum, with a gain that grows while it keeps its direction.
struct Momentum {
    float velocity = 0;
    float gain = 1;

    float advance(float derivative, float rate, float momentum) {
        gain = derivative * velocity < 0 ? gain + 0.2F : std::max(0.8F * gain, 0.01F);
        return velocity = momentum * velocity - rate * gain * derivative;
    }
};

/// Exaggeration contracts points that have no clusters, by a factor in every iteration, until floats cannot
/// tell them apart. So small a picture evolves linearly, and loses nothing if it is kept at `least_spread`
/// along both of its principal axes.
void keep_spread(std::span<Point> points, double least_spread) {
    const auto count = static_cast<double>(points.size());
    std::complex<double> centre;
    for (const Point point : points) centre += std::complex<double>(point.x, point.y) / count;
    const auto centred = [&](Point point) { return std::complex<double>(point.x, point.y) - centre; };
    std::complex<double> moment;
    for (const Point point : points) moment += centred(point) * centred(point);
    const std::complex<double> axis = std::polar(1.0, std::arg(moment) / 2);

    double along = 0;
    double across = 0;
    for (const Point point : points) {
        const std::complex<double> turned = centred(point) * std::conj(axis);
        along += turned.real() * turned.real() / count;
        across += turned.imag() * turned.imag() / count;
    }
    const auto stretch = [&](double variance) {
        return variance > 0 ? std::max(1.0, least_spread / std::sqrt(variance)) : 1;
    };
    for (Point& point : points) {
        const std::complex<double> turned = centred(point) * std::conj(axis);
        const auto moved =
            std::complex(turned.real() * stretch(along), turned.imag() * stretch(across)) * axis;
        point = {static_cast<float>(moved.real()), static_cast<float>(moved.imag())};
    }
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
    std::vector<Point> points = points_of(scaled_to(std::move(rows), 1e-2));

    std::vector<std::pair<Momentum, Momentum>> momenta(points.size());
    for (unsigned iteration = 0; iteration < plan.iterations; ++iteration) {
        const bool is_early = iteration < plan.iterations / 3;
        const float exaggeration = is_early ? early_exaggeration : 1;
        const float momentum = is_early ? 0.5F : 0.8F;
        const float rate = count / exaggeration;  // the highest that is stable
        const std::vector<Point> gradients = gradient(points, affinities, exaggeration, workers);
        for (std::size_t i = 0; i < points.size(); ++i) {
            points[i].x += momenta[i].first.advance(gradients[i].x, rate, momentum);
            points[i].y += momenta[i].second.advance(gradients[i].y, rate, momentum);
        }
        if (is_early) keep_spread(points, 1e-2);
        on_progress(iteration + 1);
    }
    return {std::move(points), {}};
}

}  // namespace chromawalk::learn
