#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "chromawalk/core/graph/possible_pairs.hpp"
#include "chromawalk/core/learn/predict/edge_model.hpp"
#include "chromawalk/mpi/learn/prediction.hpp"

namespace chromawalk::mpi {

struct EdgeRequest {
    PredictionRequest common;
    learn::EdgePlan plan;
    graph::PairRule pair_rule = graph::PairRule::automatic;
    bool connected = true;  ///< Whether holdouts spare a spanning forest.

    /// What to predict: the pairs in a file, or else the `top` new ones, within `hops` if given.
    std::string pairs;
    std::uint64_t top = 0;
    std::optional<unsigned> hops;
};

/// Collective. Ranks share the holdouts, in each of which the embedding and the model see the training edges
/// alone. Predictions come from a model of the whole graph. Loops are left out.
void predict_edges(Job& job, graph::Graph graph, const EdgeRequest& request);

}  // namespace chromawalk::mpi
