#pragma once

#include <cstdint>

#include "chromawalk/mpi/index/build/graph/graph_options.hpp"
#include "chromawalk/mpi/index/build/graph/label_registry.hpp"
#include "chromawalk/mpi/store/work_dir.hpp"

namespace chromawalk::mpi {

/// The sequences of a build, as intervals. A *batch* is a text, of what was new to one rank until its memory
/// was full, and the intervals on that text. The tag of a block names its batch.
struct Batches {
    static constexpr unsigned serial_bits = 24;

    /// Who gave out the provisional labels of a batch.
    [[nodiscard]] static ReaderId reader_of(std::uint64_t tag) { return tag >> serial_bits; }

    BlockFiles texts;    // consecutive chunks of a SharedText
    BlockFiles lists;    // interval lists
    BlockFiles records;  // of a RecordList
    Labels labels;
    bool has_origins;  // in the lists; they are InputPlaces
};

/// Collective. Matches all inputs but indexes against the texts of the ranks, and commits that in steps.
[[nodiscard]] Batches match_inputs(Job& job, WorkDir& work, const io::Inputs& inputs,
                                   const GraphOptions& options);

}  // namespace chromawalk::mpi
