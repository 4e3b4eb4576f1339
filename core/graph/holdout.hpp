#pragma once

#include <cstdint>
#include <vector>

#include "chromawalk/core/graph/pair_space.hpp"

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

    /// Distinct possible pairs that are no edge of the whole graph.
    std::vector<Edge> train_negatives;
    std::vector<Edge> test_negatives;
};

/// Depends on its arguments alone. Throws if the graph has too few edges, or `space` too few non-edges.
[[nodiscard]] Holdout make_holdout(const Graph& graph, const PairSpace& space, const HoldoutPlan& plan,
                                   unsigned index);

}  // namespace chromawalk::graph
