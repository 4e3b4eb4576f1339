#pragma once

#include <cstdint>
#include <vector>

#include "chromawalk/core/kmer/kmer.hpp"

namespace chromawalk::mpi {

/// Upper bounds on the pieces in which the graph is built. They change no result. The memory plan lowers
/// them, and so do tests, to meet on small inputs what large ones meet.
struct GraphLimits {
    double step_seconds = 600;
    std::uint64_t text_bytes = std::uint64_t{1} << 32;  // a batch's text with its seeds
    std::uint64_t list_intervals = 1U << 18;            // of one list, and of one task of the sweep
    std::uint64_t group_bytes = 1U << 26;               // beyond which a minimizer group is split
};

struct GraphOptions {
    kmer::KmerSpec spec;
    std::uint16_t min_count;  // or IndexOptions::automatic
    bool complete;
    bool with_last_edges;
    bool keeps_all_copies;  // of the intervals, and not only up to the least count
    GraphLimits limits;
    std::vector<std::uint16_t> min_counts = {};  // of each label, once they are known
};

}  // namespace chromawalk::mpi
