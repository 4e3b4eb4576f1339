#pragma once

#include <cstdint>

#include "chromawalk/mpi/index/lookup/lookup.hpp"

namespace chromawalk::mpi {

/// What a rank holds while it locates reads, and how much memory each thing gets.
struct LocatePlan {
    /// Leaves `job` the memory for shuffles and for text that waits. Throws if the cap is too low.
    LocatePlan(Job& job, const io::IndexFile& file, bool aligns);

    /// What to require of the present plan, so that the plan for the cap which that names has `bytes` to work
    /// with.
    [[nodiscard]] std::uint64_t working_to_ask_for(std::uint64_t bytes) const;

    GraphPlan graph;
    io::IndexBytes limits;
    std::uint64_t layer_bytes;
    std::uint64_t most_index_bytes;  // that a plan for any cap would hold
    std::uint64_t batch_bytes;       // the most of a rank's reads
    std::uint64_t longest_read;      // since each is held whole
    std::uint64_t most_hits;         // that are held at a time
    std::uint64_t shuffled_bytes;    // that a batch should give a rank
};

}  // namespace chromawalk::mpi
