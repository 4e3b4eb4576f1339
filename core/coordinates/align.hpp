#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "chromawalk/core/coordinates/chain.hpp"
#include "chromawalk/core/kmer/bases.hpp"
#include "chromawalk/core/range.hpp"

namespace chromawalk::coordinates {

/// As in PAF, both ranges are on the sequences as they were given, whatever the strand.
struct Alignment {
    Range query;
    Range target;
    kmer::Strand strand;
    std::uint64_t matches;  ///< equal bases: PAF's column 10
    std::uint64_t columns;  ///< the block length: column 11
    std::uint64_t edits;    ///< NM:i
    std::string cigar;      ///< cg:Z, of M, I and D along the target's forward strand, with gaps leftmost

    friend bool operator==(const Alignment&, const Alignment&) = default;
};

/// Fills the gaps of a chain, and extends it for as long as the sequences are alike. `query` is the whole
/// read, and `window_letters` the record's forward strand at `chain.window`. Case is ignored, U is T, and a
/// letter that is no base equals none. Thread-safe.
[[nodiscard]] Alignment align(std::string_view query, const Chain& chain, std::string_view window_letters);

}  // namespace chromawalk::coordinates
