#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/kmer/bases.hpp"

namespace chromawalk::kmer {

/// The order in which m-mers compete to be a minimizer: odd, and equal for both strands.
/// Stored dictionaries depend on it.
[[nodiscard]] inline std::uint32_t minimizer_order(std::uint64_t canonical_mmer) {
    const auto folded = static_cast<std::uint32_t>(canonical_mmer) +
                        0x2545f491U * static_cast<std::uint32_t>(canonical_mmer >> 32);
    const std::uint32_t spread = (folded ^ 0x6b43a9b5U) * 0x9e3779b1U;
    return ((spread ^ (spread >> 15)) * 0x85ebca6bU) | 1U;
}

/// The smaller of an m-mer and its reverse complement. Bases past the m-th are ignored.
[[nodiscard]] inline std::uint64_t canonical_mmer(std::uint64_t bases, unsigned m) {
    return std::min(bases & bits::low_mask(2 * m), reverse_complement(bases, m));
}

/// The minimizer_order of each m-mer of `bases`, which has at least `m` <= 31.
void order_mmers(const Bases& bases, unsigned m, std::vector<std::uint32_t>& orders);

/// Consecutive k-mers of a sequence that have one minimizer.
struct SuperKmer {
    std::uint32_t begin;
    std::uint32_t end;
    std::uint32_t minimizer;  // its position in the sequence
};

/// The longest that begins with k-mer `begin`, given the orders of all m-mers. A k-mer has `window` of them.
[[nodiscard]] inline SuperKmer super_kmer_at(std::span<const std::uint32_t> orders, unsigned window,
                                             std::uint32_t begin) {
    std::uint64_t least = ~std::uint64_t{0};
    for (std::uint32_t at = begin; at < begin + window; ++at)
        least = std::min(least, std::uint64_t{orders[at]} << 32 | ~at);
    const auto minimizer = static_cast<std::uint32_t>(~least);
    const std::size_t last = std::min<std::size_t>(minimizer, orders.size() - window);
    std::uint32_t end = begin + 1;
    while (end <= last && orders[end + window - 1] >= least >> 32) ++end;
    return {begin, end, minimizer};
}

/// Replaces each value by the least of the `window` values from it on, and drops those that lack a full
/// window.
void sliding_minimum(std::vector<std::uint32_t>& values, unsigned window);

}  // namespace chromawalk::kmer
