#include "chromawalk/core/learn/predict/propagation.hpp"

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

#include "chromawalk/core/learn/predict/node_inputs.hpp"

namespace chromawalk::learn {

Matrix propagated(const graph::Graph& graph, Matrix chances, double restart, const Workers& workers) {
    constexpr unsigned steps = 10;
    if (restart == 1) return chances;
    // The weights of a symmetric normalisation do not add up to 1. A last column of ones finds their sum.
    Matrix start(chances.rows(), chances.columns() + 1);
    for (std::size_t row = 0; row < chances.rows(); ++row) {
        std::ranges::copy(chances[row], start[row].begin());
        start[row].back() = 1;
    }
    Matrix sums = start;
    for (unsigned step = 0; step < steps; ++step) {
        sums = aggregated(graph, std::move(sums), 1, workers);
        for (float& value : sums.padded()) value *= static_cast<float>(1 - restart);
        add_scaled(sums.blocks(0), static_cast<float>(restart), start.blocks(0),
                   start.rows() * start.width());
    }
    for (std::size_t row = 0; row < chances.rows(); ++row) {
        for (std::size_t i = 0; i < chances.columns(); ++i) chances[row][i] = sums[row][i] / sums[row].back();
    }
    return chances;
}

}  // namespace chromawalk::learn
