#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "chromawalk/core/coordinates/cigar.hpp"

// Base-level alignment of two sequences that have no long exact match.
namespace chromawalk::coordinates {

/// An extension looks this far past its best score so far.
inline constexpr std::size_t extension_block_length = 256;

/// The codes of a part of the oriented read and of a part of the record.
struct CodePair {
    std::string_view query;
    std::string_view target;

    [[nodiscard]] std::size_t shorter_length() const { return std::min(query.size(), target.size()); }

    void skip(CigarRun run) {
        query.remove_prefix(run.query_bases());
        target.remove_prefix(run.target_bases());
    }

    [[nodiscard]] std::int64_t score_at(std::size_t at) const {
        return query[at] == target[at] ? scores::match_score : -scores::mismatch_cost;
    }

    /// Among the first `length` of both.
    [[nodiscard]] std::int64_t mismatches(std::size_t length) const {
        std::int64_t count = 0;
        for (std::size_t at = 0; at < length; ++at) count += query[at] != target[at] ? 1 : 0;
        return count;
    }
};

[[nodiscard]] std::int64_t equal_bases_in(std::span<const CigarRun> runs, CodePair codes);

/// Aligns all of both.
[[nodiscard]] CigarRuns align_between_matches(CodePair codes);

/// Aligns prefixes of the two, a block at a time, so that unrelated sequence costs one block.
[[nodiscard]] CigarRuns extend_alignment(CodePair rest);

/// Aligns suffixes of the two.
[[nodiscard]] CigarRuns extend_alignment_leftwards(CodePair codes);

/// Moves each gap as far left as it goes without changing which bases are equal. M stays at both ends.
[[nodiscard]] CigarRuns left_align_gaps(std::span<const CigarRun> runs, CodePair codes);

}  // namespace chromawalk::coordinates
