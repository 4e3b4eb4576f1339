#pragma once

#include <array>
#include <cstdint>

#include "chromawalk/io/index/layout.hpp"
#include "chromawalk/mpi/index/build/graph/fragments.hpp"

namespace chromawalk::mpi {

/// The k - 1 bases before the first k-mer's last.
struct PathStart {
    kmer::NodeId node;
    std::array<std::uint64_t, 2> bases;

    [[nodiscard]] std::uint64_t key() const { return node; }
};

/// The last base of each of some consecutive nodes.
struct LastBases {
    std::uint64_t node : 58;
    std::uint64_t count : 6;
    std::uint64_t bases;

    [[nodiscard]] std::uint64_t key() const { return node; }
};

/// An edge between two nodes or rows, on its way to the owner of `at`.
struct Arc {
    std::uint64_t at;
    std::uint64_t other;

    [[nodiscard]] std::uint64_t key() const { return at; }
};

/// The graph once its nodes have numbers, each part with the rank that owns its node range.
struct NodeOrder {
    NodeOrder(Job& job, const Sharding& for_text, const Sharding& for_rows)
        : path_starts(job, for_text),
          last_bases(job, for_text),
          rows(job, for_rows),
          last_edges(job, for_rows) {}

    Shuffle<PathStart> path_starts;
    Shuffle<LastBases> last_bases;
    ParcelShuffle
        rows;  // by first node: the tag is the size of the label set; of two at one node, the larger counts
    Shuffle<Arc> last_edges;  // at a node that ends a fragment; `other` is where its last outgoing edge leads
};

/// Collective. Numbers the nodes along paths, or by their bases if the graph is complete.
[[nodiscard]] NodeOrder order_by_node(Job& job, Fragments fragments, const io::IndexContent& content);

}  // namespace chromawalk::mpi
