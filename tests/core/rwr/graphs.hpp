#pragma once

#include <algorithm>
#include <numeric>
#include <random>
#include <vector>

#include "chromawalk/core/rwr/family.hpp"
#include "core/graph/plain_graph.hpp"

namespace chromawalk::test {

/// Each pair is an edge by chance, with a weight from 1 to 9.
inline graph::Graph sparse_graph(unsigned seed, Node nodes, double mean_degree, graph::Traits traits) {
    std::mt19937 random(seed);
    graph::EdgeList edges;
    while (static_cast<double>(edges.size()) < nodes * mean_degree / 2) {
        edges.ends.push_back({static_cast<Node>(random() % nodes), static_cast<Node>(random() % nodes)});
        if (traits.weighted) edges.weights.push_back(static_cast<double>(1 + random() % 9));
    }
    return graph::make_graph(numbered_labels(nodes), edges, traits);
}

inline rwr::QuerySets random_sets(unsigned seed, const graph::Graph& graph, unsigned count,
                                  std::size_t size) {
    std::mt19937 random(seed);
    rwr::Starts all(graph.nodes());
    std::iota(all.begin(), all.end(), 0);
    rwr::QuerySets sets;
    while (sets.members.size() < count) {
        sets.names.insert(std::to_string(sets.members.size()));
        std::sample(all.begin(), all.end(), std::back_inserter(sets.members.emplace_back()), size, random);
    }
    return sets;
}

/// Descending.
inline std::vector<rwr::Score> scores_of(const rwr::Network& network, const rwr::WalkOptions& walk,
                                         const rwr::Starts& set) {
    std::vector<rwr::Score> scores;
    rwr::Solver(network, walk).solve({&set, 1}, [&](std::size_t, const rwr::Solution& end) {
        scores = end.scores;
    });
    std::ranges::stable_sort(scores, std::greater(), &rwr::Score::value);
    return scores;
}

}  // namespace chromawalk::test
