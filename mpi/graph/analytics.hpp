#pragma once

#include <cstdint>
#include <vector>

#include "chromawalk/core/graph/components.hpp"
#include "chromawalk/core/graph/search.hpp"
#include "chromawalk/core/graph/summary.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

// The costly analyses of a replicated graph, shared among ranks and threads. All are collective, and give
// every rank the same result, bit for bit, whatever the ranks and threads.
namespace chromawalk::mpi {

/// Unnormalised. An undirected pair counts once.
[[nodiscard]] std::vector<double> betweenness(Job& job, const graph::Graph& graph, graph::Length length);
[[nodiscard]] std::vector<double> stress(Job& job, const graph::Graph& graph, graph::Length length);

/// 1 over the mean distance to the nodes that a node reaches; 0 if it reaches none.
[[nodiscard]] std::vector<double> closeness(Job& job, const graph::Graph& graph, graph::Length length);

/// The sum of 1 over the distance to each other node.
[[nodiscard]] std::vector<double> harmonic(Job& job, const graph::Graph& graph, graph::Length length);

/// The triangles at each node.
[[nodiscard]] std::vector<std::uint64_t> triangles(Job& job, const graph::Graph& undirected);

/// In hops, the largest over components.
[[nodiscard]] std::uint64_t diameter(Job& job, const graph::Graph& undirected,
                                     const graph::Components& components);

[[nodiscard]] graph::Summary summarise(Job& job, const graph::Graph& graph);

}  // namespace chromawalk::mpi
