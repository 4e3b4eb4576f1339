#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "chromawalk/core/kmer/digest.hpp"
#include "chromawalk/core/kmer/fragment.hpp"
#include "chromawalk/io/index/input.hpp"
#include "chromawalk/mpi/shuffle/shuffle.hpp"

namespace chromawalk::mpi {

/// The labelled de Bruijn graph in pieces, each with the rank that owns its minimizer group.
struct Fragments {
    Fragments(Job& job, const Sharding& groups)
        : pieces(job, groups), links(job, groups), label_sets(job, groups), last_edges(job, groups) {}

    Shuffle<kmer::Fragment> pieces;
    Shuffle<kmer::Link> links;
    ParcelShuffle label_sets;  // a parcel per group: for each set, its size and then its words
    Shuffle<kmer::LastEdge> last_edges;

    std::uint64_t kmers = 0;
    std::vector<std::string> names;
    std::vector<kmer::Tally> tallies;  // of each label, over all ranks
};

struct FragmentOptions {
    kmer::KmerSpec spec;
    std::uint32_t min_count;
    bool with_last_edges;
};

/// Collective. Reads the inputs, sends their super-k-mers to the owners of their groups, and compacts each
/// group.
[[nodiscard]] Fragments find_fragments(Job& job, const io::Inputs& inputs, const FragmentOptions& options);

}  // namespace chromawalk::mpi
