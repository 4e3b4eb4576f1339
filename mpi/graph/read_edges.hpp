#pragma once

#include <span>
#include <vector>

#include "chromawalk/mpi/graph/load.hpp"

namespace chromawalk::mpi {

/// One rank's share of the edges of a graph, in no particular order.
struct EdgeShare {
    graph::Traits traits;
    std::vector<graph::EdgeList> lists;

    [[nodiscard]] std::uint64_t size() const {
        std::uint64_t edges = 0;
        for (const graph::EdgeList& list : lists) edges += list.size();
        return edges;
    }
};

/// Collective. All threads of all ranks read slices of the text, or else the root deals it to them. Every
/// rank's `labels` gain the same names.
[[nodiscard]] EdgeShare read_edges(Job& job, const GraphSource& source, graph::Labels& labels);

/// Collective. Sends each edge to the ranks that own one of its arcs, or without `bounds` to all ranks.
/// Messages are bounded, and what was sent is freed.
void deliver_edges(Cluster& cluster, EdgeShare& share, std::span<const graph::Node> bounds);

}  // namespace chromawalk::mpi
