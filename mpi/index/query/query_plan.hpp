#pragma once

#include <cstdint>

#include "chromawalk/mpi/index/lookup/lookup.hpp"
#include "chromawalk/mpi/index/query/query.hpp"

namespace chromawalk::mpi {

/// What a rank holds during a query, and how much memory each thing gets.
struct QueryPlan {
    /// Collective. Leaves `job` the memory for shuffles and for text that waits. Throws if the cap is too
    /// low.
    [[nodiscard]] static QueryPlan make(Job& job, const io::IndexFile& file, const QueryOptions& options);

    bool shards;  // whether each rank decodes a range of the rows only
    GraphPlan graph;
    io::IndexBytes limits;        // of the index's blocks
    std::uint64_t tile_bytes;     // of decoded labels
    std::uint64_t fetched_bytes;  // the part of those that come from other ranks; 0 if each decodes its own
    std::uint64_t count_bytes;    // of the counts, if they are asked for
    std::uint64_t batch_bytes;    // of a rank's reads
    std::uint64_t longest_read;   // that is held whole
    std::uint64_t most_hits;      // that are held at a time
};

}  // namespace chromawalk::mpi
