#pragma once

#include <cstdint>
#include <vector>

#include "chromawalk/mpi/graph/dictionary.hpp"
#include "chromawalk/mpi/graph/load.hpp"

namespace chromawalk::mpi {

/// One rank's share of the edges of a graph, in no particular order.
struct EdgeShare {
    graph::Traits traits;
    std::vector<graph::EdgeList> lists;
    graph::Names types{};  ///< Of the whole graph.

    [[nodiscard]] std::uint64_t size() const {
        std::uint64_t edges = 0;
        for (const graph::EdgeList& list : lists) edges += list.size();
        return edges;
    }
};

/// Collective. All threads of all ranks read slices of the text, or else the root deals it to them. The
/// `partition` only tells how much memory the nodes of a matrix will take.
[[nodiscard]] EdgeShare read_edges(Job& job, const GraphSource& source, Partition partition,
                                   NameDictionary& nodes);

}  // namespace chromawalk::mpi
