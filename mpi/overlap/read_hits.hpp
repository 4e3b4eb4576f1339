#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "chromawalk/core/graph/names.hpp"
#include "chromawalk/core/overlap/hit.hpp"
#include "chromawalk/io/text/line_reader.hpp"
#include "chromawalk/mpi/job.hpp"

namespace chromawalk::mpi {

/// All reads of a PAF file, numbered in order of first mention, and one rank's share of its alignments.
struct HitShare {
    graph::Names names;
    std::vector<std::uint32_t> lengths;
    std::vector<std::vector<overlap::Hit>> blocks;  ///< As many on every rank; some may be empty.
    std::uint64_t alignments = 0;                   ///< On all ranks, before any filter.
};

/// An open text, which only the root has.
struct OpenText {
    std::optional<io::LineReader> lines;
    std::optional<std::string_view> line;  ///< Read but not yet used; nothing at the end.
};

/// Collective. The root deals blocks of lines to all threads of all ranks. Of several bad lines, the first is
/// reported. Alignments that fail `rules`, or pair a read's bases with themselves, are left out.
[[nodiscard]] HitShare read_hits(Job& job, OpenText& text, const overlap::HitRules& rules,
                                 std::size_t block_bytes);

}  // namespace chromawalk::mpi
