#pragma once

#include <cstdint>
#include <string_view>

#include "chromawalk/core/kmer/hit.hpp"

namespace chromawalk::kmer {

/// Calls `visit(position)` for each k-mer of a hit that is its own reverse complement, and so lies on both
/// strands. `letters` are the sequence in which the hit's positions count.
template <class Visit>
void for_each_palindrome(KmerSpec spec, std::string_view letters, const Hit& hit, Visit visit) {
    if (!spec.canonical || spec.k % 2 == 1) return;
    for (std::uint32_t at = hit.position; at < hit.end(); ++at) {
        unsigned pairs = 0;
        while (2 * pairs < spec.k &&
               (code_of(letters[at + pairs]) ^ code_of(letters[at + spec.k - 1 - pairs])) == 3)
            ++pairs;
        if (2 * pairs == spec.k) visit(at);
    }
}

}  // namespace chromawalk::kmer
