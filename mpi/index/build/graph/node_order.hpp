#pragma once

#include <cstdint>
#include <memory>

#include "chromawalk/mpi/index/build/graph/last_edges.hpp"
#include "chromawalk/mpi/index/build/graph/run_shuffle.hpp"
#include "chromawalk/mpi/store/blocks.hpp"

namespace chromawalk::mpi {

/// Says which nodes some k-mers of a run are. Unless they start a path, the run also has the k-mer before
/// them.
struct AtNode {
    std::uint64_t node : 48;
    std::uint64_t first : 7;  // counted in the path's direction
    std::uint64_t count : 7;
    std::uint64_t is_reversed : 1;
    std::uint64_t starts_path : 1;

    [[nodiscard]] std::uint64_t key() const { return node; }
};

/// The graph once its nodes have numbers, each part with the rank that owns its node range.
struct NodeOrder {
    NodeOrder(Job& job, const Sharding& sharding, std::uint64_t node_count)
        : runs(job, sharding), last_edges(job, sharding), nodes(node_count) {}

    RunShuffle<AtNode> runs;
    Shuffle<Arc> last_edges;  // at a node that ends a row; `other` is where its last outgoing edge leads
    std::uint64_t nodes;
};

/// Collective. Joins the fragments into paths, and numbers the nodes along them. The ranks' ranges of nodes
/// hold equal bytes.
[[nodiscard]] std::unique_ptr<NodeOrder> order_by_node(Job& job, const BlockFiles& fragments,
                                                       kmer::KmerSpec spec);

}  // namespace chromawalk::mpi
