#include "chromawalk/core/rwr/layout.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace chromawalk::rwr {
namespace {

using Distances = std::vector<std::vector<double>>;

/// In links, by Floyd and Warshall. Unconnected parts stand a little farther apart than their own nodes do.
Distances distances_of(std::size_t count, std::span<const Link> links) {
    const double none = 2 * static_cast<double>(count);
    Distances distances(count, std::vector<double>(count, none));
    for (const auto [first, second, is_edge] : links)
        distances[first][second] = distances[second][first] = is_edge ? 1 : 1.5;
    for (std::size_t node = 0; node < count; ++node) distances[node][node] = 0;
    for (std::size_t via = 0; via < count; ++via) {
        for (std::vector<double>& from : distances) {
            for (std::size_t to = 0; to < count; ++to)
                from[to] = std::min(from[to], from[via] + distances[via][to]);
        }
    }
    std::vector<double> radii(count);
    for (std::size_t node = 0; node < count; ++node) {
        for (const double distance : distances[node]) {
            if (distance < none) radii[node] = std::max(radii[node], distance / 2);
        }
    }
    for (std::size_t from = 0; from < count; ++from) {
        for (std::size_t to = 0; to < count; ++to) {
            if (distances[from][to] == none) distances[from][to] = 1.5 + (radii[from] + radii[to]) / 2;
        }
    }
    return distances;
}

/// Stress by pairwise descent (Zheng et al. 2019), from a sunflower spiral on.
std::vector<Vector2> minimise_stress(const Distances& distances) {
    constexpr int rounds = 150;
    std::vector<Vector2> points(distances.size());
    for (std::size_t node = 0; node < points.size(); ++node) {
        const auto turn = static_cast<double>(node);
        points[node] = std::polar(std::sqrt(turn), turn * 2 * std::numbers::pi / std::numbers::phi);
    }
    for (int round = 0; round < rounds; ++round) {
        const double rate = 100 * std::pow(1e-4, static_cast<double>(round) / rounds);
        for (std::size_t first = 0; first < points.size(); ++first) {
            for (std::size_t second = first + 1; second < points.size(); ++second) {
                const double wanted = distances[first][second];
                const Vector2 away = points[first] - points[second];
                const double length = std::sqrt(std::norm(away)) + 1e-9;
                const Vector2 move =
                    away * (1 - wanted / length) * std::min(rate / (wanted * wanted), 1.0) / 2.0;
                points[first] -= move;
                points[second] += move;
            }
        }
    }
    return points;
}

/// Turns the longest axis level, and gives each box about twice its area.
void fit_to_boxes(std::span<Vector2> points, std::span<const Vector2> sizes) {
    const auto count = static_cast<double>(points.size());
    Vector2 centre;
    double area = 0;
    for (const Vector2 point : points) centre += point / count;
    for (const Vector2 size : sizes) area += size.real() * size.imag();
    Vector2 moment;
    for (const Vector2 point : points) moment += (point - centre) * (point - centre);
    double width = 1;
    double height = 1;
    for (Vector2& point : points) {
        point = (point - centre) * std::polar(1.0, -std::arg(moment) / 2);
        width = std::max(width, 2 * std::abs(point.real()));
        height = std::max(height, 2 * std::abs(point.imag()));
    }
    const double side = std::sqrt(2.5 * area);
    for (Vector2& point : points)
        point = {point.real() / width * side * 1.25, point.imag() / height * side / 1.25};
}

/// Pushes each pair that overlaps apart, along the axis where less is needed. Returns whether any did.
bool separate(std::span<Vector2> points, std::span<const Vector2> sizes) {
    bool overlapped = false;
    for (std::size_t first = 0; first < points.size(); ++first) {
        for (std::size_t second = first + 1; second < points.size(); ++second) {
            const Vector2 away = points[first] - points[second];
            const Vector2 overlap =
                (sizes[first] + sizes[second]) / 2.0 - Vector2(std::abs(away.real()), std::abs(away.imag()));
            if (overlap.real() <= 0 || overlap.imag() <= 0) continue;
            overlapped = true;
            const Vector2 move = overlap.real() < overlap.imag()
                                     ? Vector2(std::copysign(overlap.real() / 2 + 1, away.real()), 0)
                                     : Vector2(0, std::copysign(overlap.imag() / 2 + 1, away.imag()));
            points[first] += move;
            points[second] -= move;
        }
    }
    return overlapped;
}

}  // namespace

std::vector<Vector2> lay_out(std::span<const Vector2> sizes, std::span<const Link> links) {
    std::vector<Vector2> points = minimise_stress(distances_of(sizes.size(), links));
    fit_to_boxes(points, sizes);
    // Where pushing does not clear a crowd, the whole drawing grows, so this ends.
    for (unsigned round = 1; separate(points, sizes); ++round) {
        if (round % 50 != 0) continue;
        for (Vector2& point : points) point *= 1.05;
    }
    return points;
}

}  // namespace chromawalk::rwr
