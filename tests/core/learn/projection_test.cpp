#include "chromawalk/core/learn/project/projection.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <gtest/gtest.h>

#include "chromawalk/core/learn/project/affinities.hpp"
#include "random_matrix.hpp"

namespace chromawalk::test {
namespace {

using learn::Matrix;
using learn::Point;

float distance(Point a, Point b) {
    return std::hypot(a.x - b.x, a.y - b.y);
}

TEST(Pca, FindsTheAxesOfAnEllipse) {
    Matrix rows(360, 3);
    for (std::size_t i = 0; i < 360; ++i) {
        const double angle = M_PI * static_cast<double>(i) / 180;
        rows[i][0] = static_cast<float>(100 + 0.6 * 3 * std::cos(angle));
        rows[i][1] = static_cast<float>(std::sin(angle));
        rows[i][2] = static_cast<float>(0.8 * 3 * std::cos(angle));
    }
    const learn::Projection found = learn::project_by_pca(rows);
    EXPECT_NEAR(found.shares[0], 0.9, 1e-4);
    EXPECT_NEAR(found.shares[1], 0.1, 1e-4);
    EXPECT_LT(distance(found.points[0], {3, 0}) + distance(found.points[90], {0, 1}), 1e-3);
}

TEST(Quadtree, IsExactAtAngleZeroAndCloseAtAHalf) {
    const Matrix places = random_matrix(400, 2, 1, 20);
    std::vector<Point> points;
    for (std::size_t i = 0; i < 450; ++i)
        points.push_back({places[i % 400][0], places[i % 400][1]});  // some twice
    for (const auto& [angle, tolerance] : {std::pair{0.F, 1e-4F}, {0.5F, 0.05F}}) {
        const learn::Quadtree tree(points, angle);
        for (const Point place : points) {
            learn::Quadtree::Repulsion exact;
            for (const Point point : points) {
                const float q = 1 / (1 + distance(place, point) * distance(place, point));
                exact = {{exact.force.x + q * q * (place.x - point.x),
                          exact.force.y + q * q * (place.y - point.y)},
                         exact.closeness + q};
            }
            ASSERT_NEAR(tree.at(place).closeness, exact.closeness, tolerance * exact.closeness);
            ASSERT_LT(distance(tree.at(place).force, exact.force), tolerance);
        }
    }
}

TEST(Affinities, HaveTheAskedPerplexityAndSumToOne) {
    Matrix circle(200, 2);  // where all points are alike, so that the joint chances are the conditional ones
    for (std::size_t i = 0; i < 200; ++i) {
        circle[i][0] = static_cast<float>(std::cos(M_PI * static_cast<double>(i) / 100));
        circle[i][1] = static_cast<float>(std::sin(M_PI * static_cast<double>(i) / 100));
    }
    for (const std::vector<learn::Affinity>& row : learn::find_affinities(circle, 10, Workers(2))) {
        double sum = 0;
        double entropy = 0;
        for (const learn::Affinity affinity : row) {
            sum += affinity.value;
            entropy -= 200 * affinity.value * std::log(200 * affinity.value);
        }
        EXPECT_NEAR(sum, 1. / 200, 1e-6);
        EXPECT_NEAR(std::exp(entropy), 10, 0.05);
    }
}

TEST(Tsne, SeparatesClustersThatTwoComponentsCannotWhateverTheThreads) {
    constexpr std::size_t clusters = 12;
    Matrix rows = random_matrix(600, clusters, 1, 0.2F);
    for (std::size_t i = 0; i < 600; ++i) rows[i][i % clusters] += 1;
    const auto project = [&](unsigned threads) {
        return learn::project_by_tsne(rows, {20, 240}, Workers(threads), [](unsigned) {}).points;
    };
    const auto strays = [&](const std::vector<Point>& points) {
        unsigned count = 0;
        for (std::size_t i = 0; i < 600; ++i) {
            std::size_t nearest = i == 0 ? 1 : 0;
            for (std::size_t j = 0; j < 600; ++j) {
                if (j != i && distance(points[i], points[j]) < distance(points[i], points[nearest]))
                    nearest = j;
            }
            count += nearest % clusters != i % clusters;
        }
        return count;
    };
    const std::vector<Point> points = project(1);
    EXPECT_LT(strays(points), 3U);
    EXPECT_GT(strays(learn::project_by_pca(rows).points), 100U);
    EXPECT_EQ(distance(project(3).back(), points.back()), 0);
}

/// Venna and Kaski's: 1 less how far the `k` neighbours in the plane rank beyond `k` among the rows.
double trustworthiness(const Matrix& rows, const std::vector<Point>& points, std::size_t k) {
    const std::size_t count = points.size();
    double excess = 0;
    for (std::size_t i = 0; i < count; ++i) {
        const auto ranked = [&](auto distance_to) {
            std::vector<std::size_t> others(count);
            std::iota(others.begin(), others.end(), 0);
            std::erase(others, i);
            std::ranges::stable_sort(others, {}, distance_to);
            return others;
        };
        const auto in_plane = ranked([&](std::size_t j) { return distance(points[i], points[j]); });
        const auto in_rows = ranked([&](std::size_t j) {
            return std::inner_product(rows[i].begin(), rows[i].end(), rows[j].begin(), 0.F, std::plus(),
                                      [](float a, float b) { return (a - b) * (a - b); });
        });
        for (std::size_t rank = k; rank + 1 < count; ++rank) {
            if (std::ranges::count(std::span(in_plane).first(k), in_rows[rank]) > 0)
                excess += static_cast<double>(rank + 1 - k);
        }
    }
    return 1 - 2 * excess / static_cast<double>(count * k * (2 * count - 3 * k - 1));
}

TEST(Tsne, KeepsTheNeighboursOfFewOrUnclusteredPoints) {
    for (const std::size_t count : {5, 9, 16, 34, 100}) {
        const std::size_t k = std::min<std::size_t>(5, (count - 1) / 2);
        double kept = 0;
        double kept_of_others = 0;
        for (unsigned seed = 0; seed < 3; ++seed) {
            const Matrix rows = random_matrix(count, 16, seed);
            const auto points = learn::project_by_tsne(rows, {}, Workers(), [](unsigned) {}).points;
            for (std::size_t i = 1; i < count; ++i)
                EXPECT_GT(distance(points[i], points[i - 1]), 0.01) << count;
            kept += trustworthiness(rows, points, k) / 3;
            kept_of_others += trustworthiness(random_matrix(count, 16, seed + 3), points, k) / 3;
        }
        EXPECT_GT(kept, 0.75) << count;
        EXPECT_LT(kept_of_others, 0.7) << count;
    }
}

TEST(Tsne, StaysFiniteOnFewOrEqualPoints) {
    for (const Matrix& rows :
         {Matrix(1, 1), Matrix(30, 3), random_matrix(2, 1, 1), random_matrix(3, 9, 1, 1e30F)}) {
        for (const Point point : learn::project_by_tsne(rows, {}, Workers(), [](unsigned) {}).points) {
            EXPECT_TRUE(std::isfinite(point.x + point.y));
        }
    }
}

}  // namespace
}  // namespace chromawalk::test
