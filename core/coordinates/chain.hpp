#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/coordinates/match.hpp"
#include "chromawalk/core/range.hpp"

namespace chromawalk::coordinates {

/// The most bases of a read that are aligned beyond either end of a chain. It keeps the windows of a contig's
/// many short chains short.
inline constexpr std::uint64_t max_chain_extension = 5000;

/// The matches of a read with one place in a record.
struct Chain {
    /// Of one strand, colinear, by ascending target. Neighbours may overlap, but neither contains the other.
    std::vector<Match> matches;
    /// The part of the record that `align` needs.
    Range window;
};

/// Puts each of the maximal exact matches of one read with one record into exactly one chain. The result does
/// not depend on their order.
[[nodiscard]] std::vector<Chain> find_chains(std::span<const Match> matches, std::uint32_t query_length,
                                             std::uint64_t record_length);

/// Where a match begins on the read, once that is turned to the record's forward strand.
[[nodiscard]] inline std::uint64_t oriented_query_begin(const Match& match, std::uint64_t query_length) {
    return match.strand == kmer::Strand::forward ? match.query : query_length - match.query - match.length;
}

}  // namespace chromawalk::coordinates
