#pragma once

#include <cstdint>

#include "chromawalk/core/kmer/fragment.hpp"
#include "chromawalk/mpi/shuffle/shuffle.hpp"

namespace chromawalk::mpi {

/// Where a fragment lies on its path.
struct Placement {
    kmer::End left_end;  // the end that faces the path's start
    Range path;          // its nodes
    std::uint64_t offset : 56;
    std::uint64_t kmers : 8;

    [[nodiscard]] std::uint64_t key() const { return kmer::group_of(left_end); }
};

/// Collective. Glues linked fragments into paths, cuts cycles open, and numbers the nodes from `first_node`
/// on. The numbers depend on the fragments alone. The result is sharded like the arguments; `links` is used
/// up.
///
/// This is list ranking by contraction: in each round a third of the fragments, no two of them neighbours,
/// are spliced out of their paths. Then the rounds are undone, and each fragment is placed by a neighbour.
/// The work is linear, in a logarithmic number of rounds, however long a path is.
[[nodiscard]] Shuffle<Placement> place_on_paths(Job& job, Shuffle<kmer::Fragment>& fragments,
                                                Shuffle<kmer::Link>& links, kmer::NodeId first_node = 0);

}  // namespace chromawalk::mpi
