#pragma once

#include <vector>

#include "chromawalk/mpi/overlap/read_hits.hpp"

namespace chromawalk::mpi {

/// Collective. Cuts each read down to its longest stretch that `depth` alignments cover, and the alignments
/// with it. `kept` follows, and is empty for a read that has no such stretch.
void trim_reads(Job& job, HitShare& share, std::vector<overlap::Interval>& kept,
                const overlap::HitRules& rules, unsigned depth);

}  // namespace chromawalk::mpi
