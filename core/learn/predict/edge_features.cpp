#include "chromawalk/core/learn/predict/edge_features.hpp"

#include <algorithm>
#include <utility>

namespace chromawalk::learn {
namespace {

using Derivatives = std::pair<Floats, Floats>;

/// Calls `take(value, derivatives)` for each part of a feature. Both are functions of (a, b): the part
/// itself, and its derivatives by a and by b.
template <class Take>
void for_each_part(EdgeFeature feature, Take take) {
    const auto linear = [&](float by_a, float by_b) {
        take([=](Floats a, Floats b) { return by_a * a + by_b * b; },
             [=](Floats, Floats) {
                 return Derivatives{splat(by_a), splat(by_b)};
             });
    };
    switch (feature) {
        case EdgeFeature::concatenate:
            linear(1, 0);
            return linear(0, 1);
        case EdgeFeature::hadamard:
            return take([](Floats a, Floats b) { return a * b; },
                        [](Floats a, Floats b) {
                            return Derivatives{b, a};
                        });
        case EdgeFeature::l1:
            return take([](Floats a, Floats b) { return absolute(a - b); },
                        [](Floats a, Floats b) {
                            return Derivatives{sign(a - b), sign(b - a)};
                        });
        case EdgeFeature::l2:
            return take([](Floats a, Floats b) { return (a - b) * (a - b); },
                        [](Floats a, Floats b) {
                            return Derivatives{2 * (a - b), 2 * (b - a)};
                        });
        case EdgeFeature::mean:
            return linear(0.5F, 0.5F);
        case EdgeFeature::sum:
            return linear(1, 1);
    }
}

}  // namespace

std::size_t feature_columns(const EdgeFeatures& features, const Matrix& nodes) {
    return (features.size() + std::ranges::count(features, EdgeFeature::concatenate)) * nodes.width() * lanes;
}

void describe_pairs(const EdgeFeatures& features, const Matrix& nodes, std::span<const graph::Edge> pairs,
                    Matrix& result) {
    const std::size_t width = nodes.width();
    result.reshape(pairs.size(), feature_columns(features, nodes));
    for (std::size_t row = 0; row < pairs.size(); ++row) {
        const Floats* a = nodes.blocks(pairs[row].source);
        const Floats* b = nodes.blocks(pairs[row].target);
        Floats* out = result.blocks(row);
        for (const EdgeFeature feature : features) {
            for_each_part(feature, [&](auto value, auto) {
                for (std::size_t block = 0; block < width; ++block) *out++ = value(a[block], b[block]);
            });
        }
    }
}

void backpropagate_to_nodes(const EdgeFeatures& features, const Matrix& nodes,
                            std::span<const graph::Edge> pairs, const Matrix& errors, Matrix& result) {
    const std::size_t width = nodes.width();
    result.reset(2 * pairs.size(), nodes.columns());
    for (std::size_t row = 0; row < pairs.size(); ++row) {
        const Floats* a = nodes.blocks(pairs[row].source);
        const Floats* b = nodes.blocks(pairs[row].target);
        const Floats* error = errors.blocks(row);
        Floats* of_a = result.blocks(2 * row);
        Floats* of_b = result.blocks(2 * row + 1);
        for (const EdgeFeature feature : features) {
            for_each_part(feature, [&](auto, auto derivatives) {
                for (std::size_t block = 0; block < width; ++block, ++error) {
                    const auto [by_a, by_b] = derivatives(a[block], b[block]);
                    of_a[block] += by_a * *error;
                    of_b[block] += by_b * *error;
                }
            });
        }
        // The network has weights for the padding too, and their gradient must not reach it.
        for (std::size_t column = nodes.columns(); column < width * lanes; ++column) {
            of_a[width - 1][column % lanes] = of_b[width - 1][column % lanes] = 0;
        }
    }
}

}  // namespace chromawalk::learn
