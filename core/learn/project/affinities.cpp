#include "chromawalk/core/learn/project/affinities.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "chromawalk/core/learn/dense.hpp"

namespace chromawalk::learn {
namespace {

/// Turns squared distances, the least first, into chances whose entropy is the logarithm of `perplexity`.
void calibrate(std::vector<Affinity>& neighbours, double perplexity) {
    constexpr unsigned halvings = 40;
    const double nearest = neighbours.front().value;
    const double range = std::max(neighbours.back().value - nearest, 1e-30);
    std::vector<double> weights(neighbours.size());
    double sum = 0;
    double power = 0;  // the precision is 2^power over the range
    for (unsigned round = 0; round < halvings; ++round) {
        double mean = 0;
        sum = 0;
        for (std::size_t i = 0; i < weights.size(); ++i) {
            const double exponent = std::exp2(power) * (neighbours[i].value - nearest) / range;
            sum += weights[i] = std::exp(-exponent);
            mean += exponent * weights[i];
        }
        const double excess = std::log(sum) + mean / sum - std::log(perplexity);
        if (std::abs(excess) < 1e-5) break;
        power += std::copysign(std::ldexp(16, -static_cast<int>(round)), excess);
    }
    for (std::size_t i = 0; i < weights.size(); ++i)
        neighbours[i].value = static_cast<float>(weights[i] / sum);
}

Affinities symmetric(const Affinities& conditional) {
    const float share = 0.5F / static_cast<float>(conditional.size());
    Affinities joint(conditional.size());
    for (std::uint32_t point = 0; point < conditional.size(); ++point) {
        for (const auto [other, chance] : conditional[point]) {
            joint[point].push_back({other, share * chance});
            joint[other].push_back({point, share * chance});
        }
    }
    for (std::vector<Affinity>& row : joint) {
        std::ranges::sort(row, {}, &Affinity::point);
        std::size_t kept = 0;
        for (const Affinity affinity : row) {
            if (kept > 0 && row[kept - 1].point == affinity.point) {
                row[kept - 1].value += affinity.value;
            } else {
                row[kept++] = affinity;
            }
        }
        row.resize(kept);
    }
    return joint;
}

}  // namespace

Affinities find_affinities(const Matrix& points, double perplexity, const Workers& workers) {
    constexpr std::uint64_t points_per_task = 128;
    const auto count = static_cast<std::uint32_t>(points.rows());
    Affinities conditional(count);
    if (count < 2) return conditional;
    const auto wanted = std::min<std::ptrdiff_t>(count - 1, std::llround(3 * perplexity));
    std::vector<float> squares(count);
    for (std::uint32_t i = 0; i < count; ++i)
        squares[i] = dot(points.blocks(i), points.blocks(i), points.width());

    workers.for_each(divide_up(count, points_per_task), [&](std::size_t task, unsigned) {
        const Range part = Range{0, count}.block(task, points_per_task);
        std::vector<std::uint32_t> own(part.size());
        std::iota(own.begin(), own.end(), part.begin);
        Matrix products;
        multiply_rows(points.select(own), points, products);
        std::vector<Affinity> others;
        for (const std::uint32_t point : own) {
            others.clear();
            for (std::uint32_t other = 0; other < count; ++other) {
                const float distance =
                    squares[point] + squares[other] - 2 * products[point - part.begin][other];
                if (other != point) others.push_back({other, distance});
            }
            std::ranges::partial_sort(others, others.begin() + wanted, {}, &Affinity::value);
            conditional[point].assign(others.begin(), others.begin() + wanted);
            calibrate(conditional[point], perplexity);
        }
    });
    return symmetric(conditional);
}

}  // namespace chromawalk::learn
