#pragma once

#include <algorithm>
#include <limits>
#include <map>
#include <random>
#include <string>
#include <vector>

#include "chromawalk/core/graph/search.hpp"

namespace chromawalk::test {

using graph::Edge;
using graph::Node;

inline std::shared_ptr<graph::Labels> numbered_labels(Node nodes) {
    auto labels = std::make_shared<graph::Labels>();
    for (Node node = 0; node < nodes; ++node) labels->nodes.insert(std::to_string(node));
    return labels;
}

inline graph::Graph graph_of(Node nodes, std::vector<Edge> ends, bool directed = false) {
    return graph::make_graph(numbered_labels(nodes), {std::move(ends), {}, {}}, {.directed = directed});
}

/// A small random graph, with loops and repeats, and the textbook answers about it.
struct PlainGraph {
    using Matrix = std::vector<std::vector<double>>;
    static constexpr double far = std::numeric_limits<double>::infinity();

    /// Odd seeds give directed graphs. Weights are powers of two, so that ties between paths are exact.
    explicit PlainGraph(unsigned seed, Node most_nodes = 30) : directed(seed % 2 == 1) {
        std::mt19937 random(seed);
        nodes = static_cast<Node>(1 + random() % most_nodes);
        for (auto count = random() % (nodes * (1 + seed % 5)); count > 0; --count) {
            const Edge edge{static_cast<Node>(random() % nodes), static_cast<Node>(random() % nodes)};
            const double weight = 1U << (random() % 3);
            list.ends.push_back(edge);
            list.weights.push_back(weight);
            arcs[edge] = std::max(arcs[edge], weight);
            if (!directed) arcs[{edge.target, edge.source}] = arcs[edge];
        }
    }

    [[nodiscard]] graph::Graph build(graph::Layout layout = graph::Layout::arrays) const {
        return {numbered_labels(nodes),
                graph::make_adjacency({list}, {directed, true, false}, {0, nodes}, graph::Combine::max,
                                      Workers(3)),
                layout};
    }

    [[nodiscard]] bool joins(Node a, Node b) const { return arcs.contains({a, b}) || arcs.contains({b, a}); }

    [[nodiscard]] static double length_of(double weight, graph::Length length) {
        return length == graph::Length::hops ? 1 : length == graph::Length::cost ? weight : 1 / weight;
    }

    /// Floyd and Warshall's method.
    [[nodiscard]] Matrix distances(graph::Length length, bool both_ways = false) const {
        Matrix between(nodes, std::vector(nodes, far));
        for (const auto& [arc, weight] : arcs) {
            between[arc.source][arc.target] = length_of(weight, length);
            if (both_ways) between[arc.target][arc.source] = length_of(weight, length);
        }
        for (Node node = 0; node < nodes; ++node) between[node][node] = 0;
        for (Node via = 0; via < nodes; ++via) {
            for (std::vector<double>& from : between) {
                for (Node to = 0; to < nodes; ++to)
                    from[to] = std::min(from[to], from[via] + between[via][to]);
            }
        }
        return between;
    }

    bool directed;
    Node nodes;
    graph::EdgeList list;
    std::map<Edge, double> arcs;
};

}  // namespace chromawalk::test
