#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "chromawalk/core/graph/graph.hpp"
#include "chromawalk/io/graph/edge_syntax.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

/// Whether every rank gets the whole graph, or the names and arcs of a node range of its own.
enum class Partition : std::uint8_t { replicate, shard, by_memory };

/// What becomes of edges of several types between one pair. A stored multigraph always keeps them.
enum class ParallelEdges : std::uint8_t {
    merge,
    merge_later,  ///< Text is read as a multigraph, for the caller to merge once it has seen them.
    keep,
};

struct GraphSource {
    std::string path;
    std::string node_list;
    io::SyntaxOptions syntax;
    bool directed = false;  ///< A stored graph keeps what it was stored as.
    ParallelEdges parallel_edges = ParallelEdges::merge;
    graph::Combine combine = graph::Combine::max;
    std::optional<graph::Layout> layout;  ///< Nothing: the fastest that leaves most of the memory free.
    std::size_t block_bytes = 1U << 18;
};

struct LoadedGraph {
    graph::Graph graph;

    /// Empty if replicated. Else rank r owns the nodes from bounds[r] up to bounds[r + 1], which may be none.
    std::vector<graph::Node> bounds;

    bool awaits_merge = false;  ///< It is a multigraph only by ParallelEdges::merge_later.

    [[nodiscard]] bool sharded() const { return !bounds.empty(); }
};

/// Collective. Nodes are numbered in order of first mention, whatever the ranks and threads. When sharding, a
/// rank holds only its share of the names and edges, at any time; but the root reads all of a node list or an
/// index. `by_memory` shards if the whole graph would crowd a rank.
[[nodiscard]] LoadedGraph load_graph(Job& job, const GraphSource& source, Partition partition);

/// Collective. The whole graph, on every rank.
[[nodiscard]] inline graph::Graph load_graph(Job& job, const GraphSource& source) {
    return load_graph(job, source, Partition::replicate).graph;
}

/// Collective. The names in a list of nodes, which should be among the `known` ones.
[[nodiscard]] graph::Names read_node_names(Job& job, const std::string& path, const graph::Names& known);

}  // namespace chromawalk::mpi
