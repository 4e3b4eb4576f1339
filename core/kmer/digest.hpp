#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "chromawalk/core/hash.hpp"

namespace chromawalk::kmer {

/// Sums over a set of distinct k-mers, modulo 2^64.
struct Tally {
    std::uint64_t kmers = 0;
    std::uint64_t hashes = 0;

    template <class Word>
    void add(Word representative) {
        ++kmers;
        hashes += mix(representative);
    }

    [[nodiscard]] Tally operator-() const { return {-kmers, -hashes}; }

    Tally& operator+=(Tally other) {
        kmers += other.kmers;
        hashes += other.hashes;
        return *this;
    }
};

/// A hash of all (k-mer, label name) pairs that depends on the order of neither, given each label's tally.
[[nodiscard]] inline std::uint64_t digest(unsigned k, std::span<const std::string> names,
                                          std::span<const Tally> tallies) {
    std::uint64_t sum = 0;
    for (std::size_t label = 0; label < names.size(); ++label) {
        if (tallies[label].kmers > 0) sum += mix(tallies[label].hashes, hash_text(names[label]));
    }
    return mix(sum, k);
}

}  // namespace chromawalk::kmer
