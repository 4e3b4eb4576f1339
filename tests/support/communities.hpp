#pragma once

#include <cmath>
#include <memory>
#include <random>
#include <string>

#include "chromawalk/core/graph/graph.hpp"
#include "chromawalk/core/learn/matrix.hpp"

namespace chromawalk::test {

/// A random graph in which node i belongs to community i mod `count`. With one, nothing can be learnt from
/// it.
struct Communities {
    Communities(graph::Node node_count, unsigned count, unsigned edge_count, unsigned seed = 1)
        : nodes(node_count) {
        std::mt19937 random(seed);
        while (edges.size() < edge_count) {
            const graph::Edge edge{static_cast<graph::Node>(random() % nodes),
                                   static_cast<graph::Node>(random() % nodes)};
            const bool is_inside = edge.source % count == edge.target % count;
            if (edge.source != edge.target && (is_inside || random() % 100 == 0)) edges.ends.push_back(edge);
        }
    }

    [[nodiscard]] graph::Graph graph() const {
        auto labels = std::make_shared<graph::Labels>();
        for (graph::Node node = 0; node < nodes; ++node) labels->nodes.insert(name(node));
        return graph::make_graph(labels, edges, {});
    }

    [[nodiscard]] std::string text() const {
        std::string lines;
        for (const auto [source, target] : edges.ends) lines += name(source) + '\t' + name(target) + '\n';
        return lines;
    }

    [[nodiscard]] static std::string name(graph::Node node) { return 'n' + std::to_string(node); }

    graph::Node nodes;
    graph::EdgeList edges;
};

/// The share of the rows whose nearest other row, by cosine, is in their community.
inline double share_at_home(const learn::Matrix& rows, unsigned communities) {
    const auto product = [&](std::size_t a, std::size_t b) {
        return learn::dot(rows.blocks(a), rows.blocks(b), rows.width());
    };
    double at_home = 0;
    for (std::size_t row = 0; row < rows.rows(); ++row) {
        const auto cosine = [&](std::size_t other) {
            return other == row ? -1e9 : product(row, other) / std::sqrt(product(other, other));
        };
        std::size_t nearest = 0;
        for (std::size_t other = 1; other < rows.rows(); ++other)
            nearest = cosine(other) > cosine(nearest) ? other : nearest;
        at_home += nearest % communities == row % communities ? 1 : 0;
    }
    return at_home / static_cast<double>(rows.rows());
}

}  // namespace chromawalk::test
