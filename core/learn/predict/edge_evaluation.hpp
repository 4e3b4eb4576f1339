#pragma once

#include <cstdint>

#include "chromawalk/core/learn/predict/edge_model.hpp"
#include "chromawalk/core/learn/predict/metrics.hpp"

namespace chromawalk::learn {

/// Tests a model of the graph `train` on the edges `test`, and on as many pairs of `space` that are no edge
/// of `whole`. The baseline scores a pair by the product of its degrees in `train`, and says yes above the
/// median of a balanced training sample.
[[nodiscard]] Comparison test_existence(const EdgeModel& model, const Graph& whole, const PairSpace& space,
                                        const Graph& train, const Graph& test, Negatives negatives,
                                        std::uint64_t seed, const Workers& workers);

}  // namespace chromawalk::learn
