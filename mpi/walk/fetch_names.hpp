#pragma once

#include <span>
#include <string>
#include <vector>

#include "chromawalk/mpi/graph/load.hpp"

namespace chromawalk::mpi {

/// Walks with names of their own.
struct NamedRows {
    std::string names;              ///< Packed; each that the walks visit, once.
    std::vector<graph::Node> rows;  ///< Places in `names`, with no_node after a dead end.
};

/// Collective. Asks the shards for the names of the nodes in `rows`, which must be fewer than 2^32.
[[nodiscard]] NamedRows fetch_names(Cluster& cluster, const LoadedGraph& loaded,
                                    std::span<const graph::Node> rows);

}  // namespace chromawalk::mpi
