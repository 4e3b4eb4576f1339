#pragma once

#include <cstdint>

#include "chromawalk/mpi/index/lookup/lookup.hpp"

namespace chromawalk::mpi {

/// What a rank holds while it checks an index, which it opens anew for each pass.
struct CheckPlan {
    /// Leaves `job` the memory for shuffles and for reading inputs. Throws if the cap is too low.
    CheckPlan(Job& job, const io::IndexFile& file);

    /// For going through the rows.
    [[nodiscard]] index::Index open_for_rows(const io::IndexFile& file) const { return file.open(sweep); }

    [[nodiscard]] index::Index open_for(const io::IndexFile& file, const GraphPlan& graph) const;

    io::IndexBytes sweep;
    GraphPlan share;
    GraphPlan quickest;         // the whole graph, if that fits
    std::uint64_t batch_bytes;  // of the letters that a rank looks up at a time
    std::uint64_t most_hits;
};

}  // namespace chromawalk::mpi
