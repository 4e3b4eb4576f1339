#pragma once

#include <cstdint>
#include <vector>

#include "chromawalk/core/graph/graph.hpp"

namespace chromawalk::graph {

struct HoldoutPlan {
    /// `connected` draws test edges at random but spares a spanning forest, so training keeps the components.
    /// `random` spares nothing. `folds` tests each edge in exactly one of the holdouts.
    enum class Scheme : std::uint8_t { connected, random, folds };

    Scheme scheme = Scheme::connected;
    unsigned holdouts = 1;
    double test_fraction = 0.2;  ///< Not for folds.
    bool stratified = false;     ///< Splits each edge type in the same proportion.
    double negatives = 1;        ///< Non-edges per edge.
    std::uint64_t seed = 1;
};

struct Holdout {
    /// Typed edges, in the order of typed_edge_list(). All those of one pair are in the same part.
    EdgeList train;
    EdgeList test;

    /// Distinct pairs of distinct nodes that are no edge of the whole graph, drawn uniformly.
    std::vector<Edge> train_negatives;
    std::vector<Edge> test_negatives;
};

/// Depends on the graph, the plan and `index` alone. Throws if the graph has too few edges or non-edges.
[[nodiscard]] Holdout make_holdout(const Graph& graph, const HoldoutPlan& plan, unsigned index);

/// In random order. Undirected pairs have their lower node first.
[[nodiscard]] std::vector<Edge> sample_non_edges(const Graph& graph, std::uint64_t count, std::uint64_t seed);

}  // namespace chromawalk::graph
