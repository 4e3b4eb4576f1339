#include "chromawalk/core/learn/project/tsne_descent.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <utility>

namespace chromawalk::learn {
namespace {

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

std::vector<Point> minimise_divergence(std::vector<Point> points, const Affinities& affinities,
                                       float early_exaggeration, unsigned iterations, const Workers& workers,
                                       const std::function<void(unsigned)>& on_progress) {
    std::vector<std::pair<Momentum, Momentum>> momenta(points.size());
    for (unsigned iteration = 0; iteration < iterations; ++iteration) {
        const bool is_early = iteration < iterations / 3;
        const float exaggeration = is_early ? early_exaggeration : 1;
        const float momentum = is_early ? 0.5F : 0.8F;
        const float rate = static_cast<float>(points.size()) / exaggeration;  // the highest that is stable
        const std::vector<Point> gradients = gradient(points, affinities, exaggeration, workers);
        for (std::size_t i = 0; i < points.size(); ++i) {
            points[i].x += momenta[i].first.advance(gradients[i].x, rate, momentum);
            points[i].y += momenta[i].second.advance(gradients[i].y, rate, momentum);
        }
        if (is_early) keep_spread(points, tsne_start_spread);
        on_progress(iteration + 1);
    }
    return points;
}

double divergence(std::span<const Point> points, const Affinities& affinities) {
    const auto remoteness = [](Point a, Point b) {
        return 1 + std::norm(std::complex<double>(a.x - b.x, a.y - b.y));
    };
    double attraction = 0;
    double closeness = 0;
    for (std::size_t i = 0; i < points.size(); ++i) {
        for (const auto [other, affinity] : affinities[i])
            attraction += affinity * std::log(remoteness(points[i], points[other]));
        for (const Point other : points.first(i)) closeness += 1 / remoteness(points[i], other);
    }
    return attraction + std::log(closeness);
}

}  // namespace chromawalk::learn
