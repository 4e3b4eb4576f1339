#pragma once

#include "chromawalk/core/graph/graph.hpp"
#include "chromawalk/core/learn/matrix.hpp"

namespace chromawalk::learn {

/// Label propagation. Replaces each node's row of `chances` by a mean of the rows near it, with the weights
/// of personalised PageRank: its own has at least about the share `restart`, and all of it at 1. `graph` is
/// undirected.
[[nodiscard]] Matrix propagated(const graph::Graph& graph, Matrix chances, double restart,
                                const Workers& workers);

}  // namespace chromawalk::learn
