#pragma once

#include <cassert>
#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/bits/coded_blocks.hpp"
#include "chromawalk/core/kmer/kmer.hpp"

// All records stand one after the other, and a *position* counts their letters. Their *way* through the graph
// is a list of steps, which is stored by blocks of positions. docs/index-format.md has the code.
namespace chromawalk::coordinates {

inline constexpr std::uint64_t block_positions = 1U << 12;

/// Consecutive k-mers of a record that are consecutive nodes. A palindrome counts as forward.
struct Step {
    [[nodiscard]] static Step of(std::uint64_t position, Range nodes, kmer::Strand strand) {
        assert(position >> 48 == 0 && nodes.size() >> 16 == 0);
        return {position & bits::low_mask(48), nodes.size() & bits::low_mask(16),
                nodes.begin & bits::low_mask(63), strand == kmer::Strand::reverse};
    }

    [[nodiscard]] Range positions() const { return {position, std::uint64_t{position} + kmers}; }
    [[nodiscard]] Range nodes() const { return {lowest, std::uint64_t{lowest} + kmers}; }
    [[nodiscard]] kmer::Strand strand() const {
        return is_reverse != 0 ? kmer::Strand::reverse : kmer::Strand::forward;
    }

    /// Its k-mers at some of positions().
    [[nodiscard]] Step at_positions(Range some) const {
        const std::uint64_t first =
            lowest + (is_reverse != 0 ? positions().end - some.end : some.begin - position);
        return of(some.begin, {first, first + some.size()}, strand());
    }

    /// Its k-mers that are some of nodes().
    [[nodiscard]] Step at_nodes(Range some) const {
        return of(position + (is_reverse != 0 ? nodes().end - some.end : some.begin - lowest), some,
                  strand());
    }

    friend bool operator==(const Step&, const Step&) = default;

    std::uint64_t position : 48;
    std::uint64_t kmers : 16;
    std::uint64_t lowest : 63;
    std::uint64_t is_reverse : 1;  // then the first k-mer is the last node
};

/// Joins each of the steps of a block, which ascend, to the one before if it goes on from there. Returns
/// those that are left. They do not depend on how the way was cut.
[[nodiscard]] std::span<Step> join(std::span<Step> steps);

/// Codes the steps of a block.
struct WayCode {
    void append(std::uint64_t block, std::span<const Step> steps, bits::BitString& out) const;

    /// Replaces `steps`. Throws if one leaves the block or the graph.
    void read(std::uint64_t block, bits::CodeReader code, std::vector<Step>& steps) const;

    unsigned k;
    kmer::NodeId nodes;
};

}  // namespace chromawalk::coordinates
