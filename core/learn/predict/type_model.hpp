#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/learn/predict/edge_model.hpp"
#include "chromawalk/core/learn/predict/metrics.hpp"

namespace chromawalk::learn {

/// Predicts the type of an edge or, if pairs of the graph have several, all its types.
struct TypeModel {
    /// The threshold is chosen on a third of the pairs, by a network that is trained on the others.
    TypeModel(const Graph& graph, const PairSpace& space, const Matrix& embedding, const EdgePlan& plan,
              std::uint64_t seed, const Workers& workers);

    EdgeModel network;
    double threshold = likeliest_only;
};

/// On the types of the edges of `test`, beside their shares in `train`.
[[nodiscard]] Comparison test_types(const TypeModel& model, const Graph& train, const Graph& test,
                                    const Workers& workers);

}  // namespace chromawalk::learn
