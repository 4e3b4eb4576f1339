#pragma once

#include "chromawalk/core/graph/graph.hpp"
#include "chromawalk/core/learn/matrix.hpp"

namespace chromawalk::learn {

/// Replaces each row by a weighted mean of its own and its neighbours', `hops` times over: the product with
/// D^-1/2 (A + I) D^-1/2, in which a node's loop weighs as much as its mean edge. `graph` is undirected.
[[nodiscard]] Matrix aggregated(const graph::Graph& graph, Matrix values, unsigned hops,
                                const Workers& workers);

/// What a classifier sees of each node, labels aside, side by side and of like weight: its embedding,
/// centred, at unit length and aggregated; and its `features` with each column spread over [0, 1], both as
/// they are and aggregated. `graph` is undirected, and `features` may have no column.
[[nodiscard]] Matrix node_inputs(const graph::Graph& graph, Matrix embedding, Matrix features, unsigned hops,
                                 const Workers& workers);

}  // namespace chromawalk::learn
