#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "chromawalk/core/graph/names.hpp"
#include "chromawalk/core/overlap/hit.hpp"
#include "chromawalk/io/text/text_block.hpp"

namespace chromawalk::io {

/// The reads of a PAF file, numbered in order of first mention.
struct PafReads {
    graph::Names names;
    std::vector<std::uint32_t> lengths;
    std::uint64_t alignments = 0;  ///< Before any filter.
};

/// What all ranks must learn from a block.
struct PafUpdate {
    std::string names;  ///< Packed; of the reads that were not known.
    std::vector<std::uint32_t> lengths;
    std::vector<std::uint64_t> lines;
    std::uint64_t alignments = 0;
    std::string error;  ///< About the block's first bad line. It waits, as an earlier block may have one too.

    /// Blocks must come in the order of the file called `name`. Returns the final numbers of the new reads.
    std::vector<overlap::ReadId> add_to(PafReads& reads, const std::string& name) const;

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
        archive& names& lengths& lines& alignments& error;
    }
};

/// Known reads keep their numbers. New ones are numbered from there on, until renumber().
struct HitBlock {
    std::vector<overlap::Hit> hits;
    overlap::ReadId known_reads = 0;
    PafUpdate update;

    void renumber(std::span<const overlap::ReadId> new_numbers);
};

/// Alignments that fail `rules`, or pair a read's bases with themselves, are left out.
[[nodiscard]] HitBlock parse_hits(TextBlock block, const std::string& name, const overlap::HitRules& rules,
                                  const PafReads& known);

}  // namespace chromawalk::io
