#pragma once

#include <string>

#include "chromawalk/core/overlap/hit.hpp"
#include "chromawalk/io/overlap/overlap_file.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

// Ranks share the parsing and filtering of PAF. The graph that remains is the root's; the others get none.
namespace chromawalk::mpi {

struct OverlapSource {
    std::string path;  ///< PAF or GFA 1.
    overlap::Representation representation = overlap::Representation::dgs;
    overlap::HitRules rules;
    std::size_t block_bytes = 1U << 15;
};

/// For noisy long reads.
inline constexpr overlap::HitRules layout_rules{.min_span = 2000, .min_matches = 100, .min_identity = 0.05};

/// Collective. All reads, with their links or dovetail alignments.
[[nodiscard]] io::OverlapFile load_overlaps(Job& job, const OverlapSource& source);

/// Collective. The reads of PAF are trimmed to where `min_coverage` alignments cover them (0: not at all),
/// and contained ones are left out. GFA is taken as it is.
[[nodiscard]] io::OverlapFile load_for_layout(Job& job, const OverlapSource& source, unsigned min_coverage);

}  // namespace chromawalk::mpi
