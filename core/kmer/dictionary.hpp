#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

#include "chromawalk/core/bits/bit_vector.hpp"
#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/hash.hpp"
#include "chromawalk/core/kmer/kmer.hpp"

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

    /// Some positions of a text of `text_size` bases, with a margin of two k-mers on either side.
    [[nodiscard]] static Range with_margins(Range positions, std::uint64_t text_size) {
        constexpr std::uint64_t margin = 128;
        return {positions.begin - std::min(positions.begin, margin),
                std::min(positions.end + margin, text_size)};
    }

    /// The caller fills in the rest for the positions `around`.
    TextBlock(Range positions, std::uint64_t text_size)
        : own(positions), around(with_margins(positions, text_size)) {}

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

/// A view of the positions of a bucket, packed in `width` bits each. Eight bytes may be read past them.
class Bucket {
public:
    Bucket(const void* packed, Range entries, unsigned width, bool is_sorted)
        : bytes_(static_cast<const char*>(packed)), entries_(entries), width_(width), is_sorted_(is_sorted) {}

    [[nodiscard]] std::uint64_t size() const { return entries_.size(); }

    /// Whether each half has all positions, in the order of their contexts.
    [[nodiscard]] bool is_sorted() const { return is_sorted_; }

    [[nodiscard]] std::uint64_t operator[](std::uint64_t index) const {
        const std::uint64_t at = (entries_.begin + index) * width_;
        std::uint64_t word = 0;
        std::memcpy(&word, bytes_ + at / 8, sizeof word);
        return word >> at % 8 & bits::low_mask(width_);
    }

    void prefetch() const { prefetch_line(bytes_ + entries_.begin * width_ / 8); }

private:
    const char* bytes_;
    Range entries_;
    unsigned width_;
    bool is_sorted_;
};

/// Consecutive buckets, which lead from a minimizer to its positions in the text of the paths.
class Dictionary {
public:
    /// Throws if the parts of the code do not fit each other.
    Dictionary(const DictionaryShape& shape, Range buckets, DictionaryCode code);

    /// About the memory of a dictionary that is stored in so many bits.
    [[nodiscard]] static std::uint64_t bytes_for(std::uint64_t bound_bits, std::uint64_t position_bits) {
        return bits::BitVector::bytes_for(bound_bits) + position_bits / 8;
    }
    [[nodiscard]] std::uint64_t bytes() const { return bytes_for(bounds_.size(), positions_.size()); }

    /// Buckets are of about one size, so where one lies can be guessed.
    void prefetch(std::uint64_t number) const {
        bounds_.prefetch_zero(number - first_, (number - first_) * bits_per_bucket_ >> 16);
    }

    [[nodiscard]] Bucket bucket(std::uint64_t number) const {
        number -= first_;
        const std::uint64_t begin = number == 0 ? 0 : bounds_.select_zero(number - 1) + 1;
        const Range entries{begin - number, bounds_.next_zero(begin) - number};
        return {positions_.words().data(), entries, width_, entries.size() > DictionaryShape::most_unsorted};
    }

private:
    std::uint64_t first_;
    unsigned width_;
    bits::BitVector bounds_;
    bits::BitString positions_;
    std::uint64_t bits_per_bucket_;  // of `bounds_`, times 2^16
};

}  // namespace chromawalk::kmer
