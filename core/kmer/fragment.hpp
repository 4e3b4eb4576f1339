#pragma once

#include <array>
#include <cstdint>

#include "chromawalk/core/kmer/super_kmers.hpp"

namespace chromawalk::kmer {

/// One end of a fragment: its group, its index in the group, and in the lowest bit the side (0 is its start).
using End = std::uint64_t;

[[nodiscard]] constexpr End make_end(Group group, std::uint32_t fragment, unsigned side) {
    return std::uint64_t{group} << 32 | std::uint64_t{fragment} << 1 | side;
}
[[nodiscard]] constexpr Group group_of(End end) {
    return static_cast<Group>(end >> 32);
}
[[nodiscard]] constexpr unsigned side_of(End end) {
    return end & 1;
}
[[nodiscard]] constexpr End start_of(End end) {
    return end & ~End{1};
}

/// A piece of a path that lies in one group and has one set of labels.
/// A k-mer between two groups belongs to one of them. The other sees it as a ghost at the end of a fragment,
/// which so may have no k-mer of its own.
struct Fragment {
    static constexpr unsigned max_kmers = 32;

    End start;
    std::array<std::uint64_t, 3> bases;  // spells its own k-mers
    std::uint32_t label_set;             // an index among its group's sets
    std::uint8_t kmers;
    std::array<bool, 2> labels_change;  // past each end

    [[nodiscard]] std::uint64_t key() const { return group_of(start); }

    /// The `length` <= 32 bases from `at` on, as read from the end `from`.
    [[nodiscard]] std::uint64_t read(unsigned k, unsigned from, unsigned at, unsigned length) const {
        if (length == 0) return 0;
        const unsigned first = from == 0 ? at : k - 1 + kmers - at - length;
        const Uint128 two_words = bases[first / 32] | Uint128{first < 64 ? bases[first / 32 + 1] : 0} << 64;
        const auto word = static_cast<std::uint64_t>(two_words >> (2 * (first % 32)));
        return from == 0 ? word & bits::low_mask(2 * length) : reverse_complement(word, length);
    }
};

/// The path goes on from end `from` into end `to`. Every link exists in both directions.
struct Link {
    End from;
    End to;

    [[nodiscard]] std::uint64_t key() const { return group_of(from); }
};

/// The outgoing edge with the last letter, for the k-mer at the end `from`.
struct LastEdge {
    End from;
    End fragment;         // the start of the one that it leads into, in the same group
    std::int64_t offset;  // counted from that fragment's first own k-mer; -1 for a ghost before it

    [[nodiscard]] std::uint64_t key() const { return group_of(from); }
};

}  // namespace chromawalk::kmer
