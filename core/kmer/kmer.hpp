#pragma once

#include <algorithm>
#include <cstdint>

#include "chromawalk/core/kmer/bases.hpp"

namespace chromawalk::kmer {

/// A k-mer's number in an index: k-mers are numbered along paths.
using NodeId = std::uint64_t;

/// What counts as one k-mer.
struct KmerSpec {
    static constexpr unsigned min_k = 3;
    static constexpr unsigned max_k = 63;

    unsigned k = 31;
    bool canonical = true;  // whether a k-mer and its reverse complement are one

    /// The spelling that stands for `kmer`: the smaller word, if there are two.
    template <class Word>
    [[nodiscard]] Word representative(Word kmer) const {
        return canonical ? std::min(kmer, reverse_complement(kmer, k)) : kmer;
    }

    /// Calls `run` with a value of the smallest word type that holds a k-mer.
    template <class Run>
    decltype(auto) with_word(Run run) const {
        return k < 32 ? run(std::uint64_t{}) : run(Uint128{});
    }

    friend bool operator==(KmerSpec, KmerSpec) = default;
};

}  // namespace chromawalk::kmer
