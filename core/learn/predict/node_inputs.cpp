#include "chromawalk/core/learn/predict/node_inputs.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace chromawalk::learn {
namespace {

using graph::Node;

/// What all vectors have in common says nothing, and dropout would turn it into noise. The vector of a node
/// without edges is noise already, and becomes zero.
void centre_at_unit_length(Matrix& matrix, const graph::Graph& graph) {
    Matrix mean(1, matrix.columns());
    for (Node row = 0; row < matrix.rows(); ++row) {
        add_scaled(mean.blocks(0), 1 / static_cast<float>(matrix.rows()), matrix.blocks(row), matrix.width());
    }
    for (Node row = 0; row < matrix.rows(); ++row) {
        add_scaled(matrix.blocks(row), -1, mean.blocks(0), matrix.width());
        if (graph.out_degree(row) == 0) std::ranges::fill(matrix[row], 0);
        double squares = 0;
        for (const float value : matrix[row]) squares += double{value} * value;
        if (squares == 0) continue;
        for (float& value : matrix[row]) value = static_cast<float>(value / std::sqrt(squares));
    }
}

void spread_columns(Matrix& matrix) {
    if (matrix.rows() == 0) return;
    std::vector<double> least(matrix[0].begin(), matrix[0].end());
    std::vector<double> most = least;
    for (std::size_t row = 1; row < matrix.rows(); ++row) {
        for (std::size_t column = 0; column < matrix.columns(); ++column) {
            least[column] = std::min<double>(least[column], matrix[row][column]);
            most[column] = std::max<double>(most[column], matrix[row][column]);
        }
    }
    for (std::size_t row = 0; row < matrix.rows(); ++row) {
        for (std::size_t column = 0; column < matrix.columns(); ++column) {
            const double range = most[column] - least[column];
            float& value = matrix[row][column];
            value = range == 0 ? 0 : static_cast<float>((value - least[column]) / range);
        }
    }
}

}  // namespace

Matrix aggregated(const graph::Graph& graph, Matrix values, unsigned hops, const Workers& workers) {
    constexpr std::uint64_t nodes_per_task = 256;
    std::vector<double> own(graph.nodes(), 1);
    std::vector<double> scales(graph.nodes(), 1);
    for (Node node = 0; node < graph.nodes(); ++node) {
        const Range arcs = graph.arcs_of(node);
        if (arcs.empty()) continue;
        const auto degree = static_cast<double>(arcs.size());
        double mean = 0;
        for (graph::Arc arc = arcs.begin; arc < arcs.end; ++arc) mean += graph.weight(arc) / degree;
        own[node] = 1 / (degree + 1);
        scales[node] = std::sqrt(own[node] / mean);
    }
    Matrix next;
    for (unsigned hop = 0; hop < hops; ++hop) {
        next.reset(values.rows(), values.columns());
        workers.for_each(divide_up(graph.nodes(), nodes_per_task), [&](std::size_t task, unsigned) {
            const Range nodes = graph.owned().block(task, nodes_per_task);
            std::vector<Node> buffer;
            for (auto node = static_cast<Node>(nodes.begin); node < nodes.end; ++node) {
                add_scaled(next.blocks(node), static_cast<float>(own[node]), values.blocks(node),
                           values.width());
                graph::Arc arc = graph.arcs_of(node).begin;
                for (const Node other : graph.neighbours(node, buffer)) {
                    const auto share = static_cast<float>(scales[node] * graph.weight(arc++) * scales[other]);
                    add_scaled(next.blocks(node), share, values.blocks(other), values.width());
                }
            }
        });
        std::swap(values, next);
    }
    return values;
}

Matrix node_inputs(const graph::Graph& graph, Matrix embedding, Matrix features, unsigned hops,
                   const Workers& workers) {
    constexpr double usual_length = 3;  // of a row; the shorter, the more the network's penalties count
    centre_at_unit_length(embedding, graph);
    spread_columns(features);
    Matrix inputs(graph.nodes(), embedding.columns() + (hops > 0 ? 2 : 1) * features.columns());
    std::size_t first = 0;
    const auto append = [&](Matrix values) {
        if (values.columns() == 0) return;
        const double size = usual_length / std::sqrt(values.columns());
        values = scaled_to(std::move(values), size);
        for (Node node = 0; node < graph.nodes(); ++node)
            std::ranges::copy(values[node], &inputs[node][first]);
        first += values.columns();
    };
    append(aggregated(graph, std::move(embedding), hops, workers));
    if (hops > 0) append(features);
    append(aggregated(graph, std::move(features), hops, workers));
    return inputs;
}

}  // namespace chromawalk::learn
