#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "chromawalk/core/kmer/bases.hpp"

namespace chromawalk::kmer {

/// Letters as packed bases on both strands. Each strand has a spare word at either end, so that 32 bases can
/// be read on both sides of any letter. A letter that is no base leaves an arbitrary one.
class PackedLetters {
public:
    /// The position of the first letter.
    static constexpr std::uint32_t margin = 32;

    /// Case is ignored, and U is T.
    void assign(std::string_view letters);

    [[nodiscard]] const std::uint64_t* words(Strand strand) const {
        return strand == Strand::forward ? forward_.data() : reverse_.data();
    }

    /// Where the `length` bases from `position` on start on the reverse strand.
    [[nodiscard]] std::uint32_t mirrored(std::uint32_t position, unsigned length) const {
        return static_cast<std::uint32_t>(32 * forward_.size()) - position - length;
    }

    /// Calls `visit(positions)` for each maximal stretch of at least `k` bases among some of the letters.
    template <class Visit>
    void for_each_stretch(Range letters, unsigned k, Visit visit) const {
        while (letters.size() >= k) {
            const std::uint64_t end = find(letters, 0);
            if (end - letters.begin >= k) visit(Range{letters.begin + margin, end + margin});
            letters.begin = find({end, letters.end}, ~0U);
        }
    }

private:
    /// The first of `letters` whose bit in `others_` differs from those of `skipped`, or their end.
    [[nodiscard]] std::uint64_t find(Range letters, std::uint32_t skipped) const;

    std::vector<std::uint64_t> forward_;
    std::vector<std::uint64_t> reverse_;
    std::vector<std::uint32_t> others_;  // a bit for each letter that is no base
};

}  // namespace chromawalk::kmer
