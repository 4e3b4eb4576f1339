#pragma once

#include <vector>

#include "chromawalk/io/overlap/hit_block.hpp"
#include "chromawalk/mpi/store/dealt_text.hpp"

namespace chromawalk::mpi {

/// All reads of a PAF file, and one rank's share of its alignments.
struct HitShare : io::PafReads {
    std::vector<std::vector<overlap::Hit>> blocks;  ///< As many on every rank; some may be empty.
};

/// Collective. Of several bad lines, the first is reported.
[[nodiscard]] HitShare read_hits(Job& job, DealtText& text, const overlap::HitRules& rules);

}  // namespace chromawalk::mpi
