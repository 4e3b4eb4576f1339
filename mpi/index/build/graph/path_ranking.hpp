#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <tuple>

#include "chromawalk/core/compaction/fragment.hpp"
#include "chromawalk/mpi/shuffle/shuffle.hpp"

namespace chromawalk::mpi {

/// Twice a fragment's number, plus 1 for the end at its last k-mer. The high bits name its block.
using End = std::uint64_t;

inline constexpr End no_end = ~End{0};

[[nodiscard]] constexpr End start_of(std::uint64_t block, std::uint64_t index) {
    return 2 * (block * compaction::block_fragments + index);
}
[[nodiscard]] constexpr End start_of(End end) {
    return end & ~End{1};
}
[[nodiscard]] constexpr unsigned side_of(End end) {
    return end & 1;
}
[[nodiscard]] constexpr std::uint64_t block_of(End end) {
    return end / (2 * compaction::block_fragments);
}

/// A piece of a path. Linked pieces share a k-mer, so lengths count the edges between k-mers.
struct Stretch {
    std::uint64_t length;
    std::uint64_t leader_at : 63;
    std::uint64_t is_reversed : 1;  // whether the path runs against the stretch, if this leader decides
    std::uint64_t leader_hash;
    std::uint32_t leader_order;

    [[nodiscard]] auto rank() const { return std::tuple(leader_order, leader_hash); }
};

/// A fragment, with all that it has absorbed.
struct Element {
    End start;
    std::array<End, 2> neighbours;
    Stretch stretch;

    [[nodiscard]] std::uint64_t key() const { return block_of(start); }
};

/// Gives an end a neighbour.
struct Link {
    End end;
    End neighbour;

    [[nodiscard]] std::uint64_t key() const { return block_of(end); }
};

/// Where a fragment lies on its path.
struct Placement {
    End left_end;          // the end that faces the path's start
    Range path;            // its nodes
    std::uint64_t offset;  // of the k-mer at that end; on a cycle it may be a lap too far
    std::uint64_t length;

    [[nodiscard]] std::uint64_t key() const { return block_of(left_end); }
    [[nodiscard]] kmer::NodeId node_at(std::uint64_t index) const {
        return path.begin + (offset + index < path.size() ? offset + index : (offset + index) % path.size());
    }
};

struct PlacedPaths {
    std::unique_ptr<Shuffle<Placement>> placements;  // sharded like the elements
    std::uint64_t nodes;
};

/// Collective. Glues linked fragments into paths, cuts each cycle open before its leader, sorts the paths by
/// their leaders, and numbers the nodes from `first_node` on. The shuffles are used up.
///
/// This is list ranking by contraction: in each round a third of the elements, no two of them neighbours, are
/// absorbed by a neighbour. Then the rounds are undone. The work is linear, in a logarithmic number of
/// rounds, however long a path is.
[[nodiscard]] PlacedPaths place_on_paths(Job& job, std::uint64_t blocks, Shuffle<Element>& elements,
                                         Shuffle<Link>& links, kmer::NodeId first_node = 0);

}  // namespace chromawalk::mpi
