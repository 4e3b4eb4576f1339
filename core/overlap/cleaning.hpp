#pragma once

#include <cstdint>

#include "chromawalk/core/overlap/overlap_graph.hpp"

// Each step returns how many of its kind it removed. Steps that remove reads renumber the others.
namespace chromawalk::overlap {

struct CleaningRules {
    unsigned fuzz = 1000;         ///< By how many bases two ways to one read may disagree.
    unsigned max_tip = 4;         ///< In reads.
    unsigned max_bubble = 50000;  ///< In bases.
    double weak_ratio = 0.8;  ///< In the end, an overlap goes if it is shorter than this share of the best.
};

/// Removes u -> w where u -> v -> w says the same (Myers 2005).
std::uint64_t reduce_transitive(OverlapGraph& graph, unsigned fuzz);

/// Removes each dead end of at most `max_reads` reads that joins another path, or is all on its own.
std::uint64_t clip_tips(OverlapGraph& graph, unsigned max_reads);

/// Where all paths from a read meet again within `max_bases`, keeps the one with the most reads.
std::uint64_t pop_bubbles(OverlapGraph& graph, unsigned max_bases);

/// Removes overlaps shorter than `ratio` times the longest at the same end of a read.
std::uint64_t drop_weak_overlaps(OverlapGraph& graph, double ratio);

/// Removes single reads that lead from one path into another when both go on without them, as chimeras do.
std::uint64_t drop_bridges(OverlapGraph& graph);

struct Cleaned {
    std::uint64_t transitive = 0;
    std::uint64_t tips = 0;
    std::uint64_t bubbles = 0;
    std::uint64_t weak = 0;
    std::uint64_t bridges = 0;
};

/// All steps, the safest first.
Cleaned clean(OverlapGraph& graph, const CleaningRules& rules);

}  // namespace chromawalk::overlap
