#include "chromawalk/core/learn/project/quadtree.hpp"

#include <algorithm>
#include <array>
#include <limits>

namespace chromawalk::learn {
namespace {

/// Points nearer than this are one leaf. The kernel is flat at such distances.
constexpr float least_side = 1e-4F;

}  // namespace

Quadtree::Quadtree(std::span<const Point> points, float angle) : angle_(angle) {
    if (points.empty()) return;
    std::vector<Point> copy(points.begin(), points.end());
    const auto [left, right] = std::ranges::minmax(points, {}, &Point::x);
    const auto [low, high] = std::ranges::minmax(points, {}, &Point::y);
    add_cell(copy, {left.x, low.y}, std::max(right.x - left.x, high.y - low.y));
}

void Quadtree::add_cell(std::span<Point> points, Point corner, float side) {
    const std::size_t own = cells_.size();
    double x = 0;
    double y = 0;
    for (const Point point : points) {
        x += point.x;
        y += point.y;
    }
    const auto mass = static_cast<float>(points.size());
    cells_.push_back({{static_cast<float>(x / mass), static_cast<float>(y / mass)}, mass, 0, 0});

    for (; points.size() > 1 && side > least_side; side /= 2) {
        const Point middle{corner.x + side / 2, corner.y + side / 2};
        const auto is_left = [&](Point point) { return point.x < middle.x; };
        const auto upper =
            std::partition(points.begin(), points.end(), [&](Point point) { return point.y < middle.y; });
        const std::array cuts{points.begin(), std::partition(points.begin(), upper, is_left), upper,
                              std::partition(upper, points.end(), is_left), points.end()};
        Point only_corner = corner;
        for (std::size_t quarter = 0; quarter < 4; ++quarter) {
            const std::span<Point> inside(cuts[quarter], cuts[quarter + 1]);
            const Point inner{quarter % 2 == 0 ? corner.x : middle.x, quarter < 2 ? corner.y : middle.y};
            if (inside.size() == points.size()) {
                only_corner = inner;
            } else if (!inside.empty()) {
                add_cell(inside, inner, side / 2);
            }
        }
        if (cells_.size() > own + 1) {
            cells_[own].far =
                angle_ > 0 ? side * side / (angle_ * angle_) : std::numeric_limits<float>::infinity();
            break;
        }
        corner = only_corner;
    }
    cells_[own].after = static_cast<std::uint32_t>(cells_.size());
}

Quadtree::Repulsion Quadtree::at(Point place) const {
    Repulsion sum;
    for (std::size_t index = 0; index < cells_.size();) {
        const Cell& cell = cells_[index];
        const Point away{place.x - cell.centre.x, place.y - cell.centre.y};
        const float square = away.x * away.x + away.y * away.y;
        if (square < cell.far) {
            ++index;
            continue;
        }
        const float closeness = 1 / (1 + square);
        const float push = cell.mass * closeness * closeness;
        sum = {{sum.force.x + push * away.x, sum.force.y + push * away.y},
               sum.closeness + cell.mass * closeness};
        index = cell.after;
    }
    return sum;
}

}  // namespace chromawalk::learn
