#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/bits/bit_vector.hpp"
#include "chromawalk/core/hash.hpp"
#include "chromawalk/core/kmer/paths.hpp"
#include "chromawalk/core/workers.hpp"

namespace chromawalk::kmer {

/// The parameters of a dictionary.
struct DictionaryShape {
    /// A bucket with more positions than this lists them twice, sorted by what follows on each strand.
    static constexpr std::uint64_t most_unsorted = 16;

    unsigned m;  // the minimizers' length: odd, so that none is its own reverse complement
    std::uint64_t buckets;
    unsigned position_width;

    [[nodiscard]] static DictionaryShape choose(unsigned k, std::uint64_t nodes, std::uint64_t text_size);

    [[nodiscard]] std::uint64_t bucket_of(std::uint64_t canonical_mmer) const {
        return scale(mix(canonical_mmer), buckets);
    }
};

/// The 32 bases from the start of the m-mer at `position`, read on the strand on which it is canonical (half
/// 0) or on the other (half 1).
[[nodiscard]] inline std::uint64_t context(const Bases& text, std::uint64_t position, unsigned m,
                                           unsigned half) {
    const std::uint64_t forward = text.forward(position);
    const std::uint64_t backward = text.backward(position + m - 1);
    const std::uint64_t mask = bits::low_mask(2 * m);
    const std::uint64_t flip = ((forward & mask) < (backward & mask) ? 0 : 1) ^ half;
    return forward ^ ((forward ^ backward) & -flip);  // a branch would be guessed wrong half the time
}

/// The order of contexts in a bucket: by the lowest bit that differs, so that prefixes form ranges.
[[nodiscard]] constexpr bool context_less(std::uint64_t a, std::uint64_t b) {
    const std::uint64_t differing = a ^ b;
    return (differing & -differing & b) != 0;
}

/// A position of the text at which some k-mer has a minimizer.
struct DictionaryEntry {
    std::uint64_t bucket;
    std::uint64_t position;
    std::array<std::uint64_t, 2> contexts;

    [[nodiscard]] std::uint64_t key() const { return bucket; }
};

/// A block of the text, with enough around it to find the dictionary's entries in it.
struct TextBlock {
    static constexpr std::uint64_t length = 1U << 15;

    /// Block `index` of a text of `text_size` bases; the caller fills in the rest for the positions `around`.
    TextBlock(std::uint64_t index, std::uint64_t text_size);

    [[nodiscard]] std::vector<DictionaryEntry> entries(const DictionaryShape& shape, unsigned k) const;

    Range own;
    Range around;
    Bases bases;
    bits::BitString kmer_starts;  // marks the positions at which a k-mer starts
};

/// The stored form of consecutive buckets.
struct DictionaryCode {
    bits::BitString bounds;  // for each bucket, a one per position and then a zero
    bits::BitString positions;

    /// `entries` are all those of `buckets`, in any order.
    [[nodiscard]] static DictionaryCode encode(const DictionaryShape& shape, Range buckets,
                                               std::vector<DictionaryEntry> entries);
};

/// Leads from a minimizer to its positions in the text of the paths.
class Dictionary {
public:
    /// Throws if the parts of the code do not fit each other.
    Dictionary(DictionaryShape shape, DictionaryCode code);

    /// Makes the dictionary of a text in memory.
    [[nodiscard]] static Dictionary build(DictionaryShape shape, const Paths& paths, const Bases& text,
                                          const Workers& workers);

    [[nodiscard]] const DictionaryShape& shape() const { return shape_; }
    [[nodiscard]] std::uint64_t size() const { return bounds_.size() - shape_.buckets; }

    /// The entries among which those of a minimizer are.
    [[nodiscard]] Range bucket(std::uint64_t canonical_mmer) const {
        const std::uint64_t number = shape_.bucket_of(canonical_mmer);
        const std::uint64_t begin = number == 0 ? 0 : bounds_.select_zero(number - 1) + 1;
        return {begin - number, bounds_.next_zero(begin) - number};
    }

    [[nodiscard]] std::uint64_t position(std::uint64_t entry) const {
        return positions_.read(entry * shape_.position_width, shape_.position_width);
    }

private:
    DictionaryShape shape_;
    bits::BitVector bounds_;
    bits::BitString positions_;
};

}  // namespace chromawalk::kmer
