#pragma once

#include <algorithm>
#include <map>
#include <memory>
#include <numeric>
#include <random>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "chromawalk/core/graph/graph.hpp"

namespace chromawalk::test {

/// The weight of each (source, target, type), by name. An undirected edge has its lesser name first.
using Triples = std::map<std::tuple<std::string, std::string, std::string>, double>;

inline Triples::key_type triple(std::string_view source, std::string_view target, std::string_view type,
                                bool directed) {
    if (!directed && target < source) std::swap(source, target);
    return {std::string(source), std::string(target), std::string(type)};
}

inline Triples triples_of(const graph::Graph& graph, const graph::EdgeList& edges,
                          const graph::Names& names) {
    Triples triples;
    for (std::size_t i = 0; i < edges.size(); ++i) {
        triples[triple(names[edges.ends[i].source], names[edges.ends[i].target],
                       graph.labels()->edge_types[edges.types[i]], graph.directed())] += edges.weight(i);
    }
    return triples;
}

inline Triples triples_of(const graph::Graph& graph, const graph::EdgeList& edges) {
    return triples_of(graph, edges, graph.names());
}

inline Triples triples_of(const graph::Graph& graph) {
    return triples_of(graph, graph.typed_edge_list());
}

/// Random typed edges, with loops, repeats and hubs. Weights are whole, so that their sums are exact.
struct PlainMultigraph {
    /// Odd seeds give directed graphs.
    PlainMultigraph(unsigned seed, unsigned nodes, unsigned lines)
        : directed(seed % 2 == 1), combine(static_cast<graph::Combine>(seed % 3)) {
        std::mt19937 random(seed);
        const auto draw = [&](graph::Names& names, char letter, unsigned count) {
            return names.insert(letter + std::to_string(random() % (1 + random() % count)));
        };
        std::map<Triples::key_type, std::vector<double>> copies;
        for (unsigned line = 0; line < lines; ++line) {
            const graph::Edge edge{draw(labels->nodes, 'n', nodes), draw(labels->nodes, 'n', nodes)};
            list.ends.push_back(edge);
            list.types.push_back(draw(labels->edge_types, 't', 5));
            list.weights.push_back(static_cast<double>(1 + random() % 9));
            copies[triple(labels->nodes[edge.source], labels->nodes[edge.target],
                          labels->edge_types[list.types.back()], directed)]
                .push_back(list.weights.back());
        }
        for (const auto& [key, weights] : copies) {
            const double sum = std::reduce(weights.begin(), weights.end());
            triples[key] = combine == graph::Combine::max   ? std::ranges::max(weights)
                           : combine == graph::Combine::sum ? sum
                                                            : sum / static_cast<double>(weights.size());
        }
    }

    [[nodiscard]] graph::Graph build(bool multigraph = true) const {
        return graph::make_graph(labels, list, {directed, true, true, multigraph}, combine, Workers(2));
    }

    bool directed;
    graph::Combine combine;
    std::shared_ptr<graph::Labels> labels = std::make_shared<graph::Labels>();
    graph::EdgeList list;
    Triples triples;
};

}  // namespace chromawalk::test
