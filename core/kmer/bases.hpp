#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "chromawalk/core/bits/bit_string.hpp"

// A base is two bits: A 0, C 1, G 2, T 3. Packed bases start at the low end of a word.
namespace chromawalk::kmer {

using Code = std::uint8_t;

/// The code of every letter that is no base.
inline constexpr Code no_base = 4;

/// Case is ignored, and U is T. Arithmetic instead of a table, so that the compiler takes 32 letters at a
/// time.
[[nodiscard]] inline Code code_of(char letter) {
    const auto upper = static_cast<Code>(letter & ~0x20);
    const int is_base = int{upper == 'A'} | int{upper == 'C'} | int{upper == 'G'} | int{(upper | 1) == 'U'};
    return is_base != 0 ? static_cast<Code>((upper >> 1 ^ upper >> 2) & 3) : no_base;
}

void encode(std::string_view letters, std::vector<Code>& codes);

/// The first maximal stretch of at least `k` bases from `begin` on; an empty one if there is none.
[[nodiscard]] inline Range next_stretch(std::span<const Code> codes, unsigned k, std::size_t begin) {
    while (begin + k <= codes.size()) {
        const auto* stop =
            static_cast<const Code*>(std::memchr(&codes[begin], no_base, codes.size() - begin));
        const std::size_t end = stop == nullptr ? codes.size() : stop - codes.data();
        if (end - begin >= k) return {begin, end};
        begin = end + 1;
    }
    return {};
}

/// Calls `visit(offset, stretch)` for each of them.
template <class Visit>
void for_each_stretch(std::span<const Code> codes, unsigned k, Visit visit) {
    for (Range stretch; !(stretch = next_stretch(codes, k, stretch.end)).empty();)
        visit(stretch.begin, codes.subspan(stretch.begin, stretch.size()));
}

/// Of all 32 bases of a word.
[[nodiscard]] inline std::uint64_t reverse_complement(std::uint64_t bases) {
    bases = __builtin_bswap64(~bases);
    bases = (bases >> 4 & 0x0f0f0f0f0f0f0f0f) | (bases & 0x0f0f0f0f0f0f0f0f) << 4;
    return (bases >> 2 & 0x3333333333333333) | (bases & 0x3333333333333333) << 2;
}

/// Of the low `length` >= 1 bases.
[[nodiscard]] inline std::uint64_t reverse_complement(std::uint64_t bases, unsigned length) {
    return reverse_complement(bases) >> (64 - 2 * length);
}

[[nodiscard]] inline Uint128 reverse_complement(Uint128 bases, unsigned length) {
    const Uint128 high = reverse_complement(static_cast<std::uint64_t>(bases));
    return (high << 64 | reverse_complement(static_cast<std::uint64_t>(bases >> 64))) >> (128 - 2 * length);
}

/// The low `length` bases of a word.
[[nodiscard]] std::string letters_of(std::uint64_t bases, unsigned length);

enum class Strand : std::uint8_t { forward, reverse };

[[nodiscard]] constexpr Strand opposite(Strand strand) {
    return strand == Strand::forward ? Strand::reverse : Strand::forward;
}

/// A packed sequence that can be read on either strand.
class Bases {
public:
    Bases() = default;
    explicit Bases(bits::BitString bits) : bits_(std::move(bits)) {}

    void assign(std::span<const Code> codes);

    /// The first `length` of some packed bases.
    void assign(std::span<const std::uint64_t> words, unsigned length) {
        bits_.clear();
        for (unsigned at = 0; at < length; at += 32)
            bits_.append(words[at / 32], 2 * std::min(length - at, 32U));
    }

    [[nodiscard]] std::uint64_t size() const { return bits_.size() / 2; }
    [[nodiscard]] const bits::BitString& bits() const { return bits_; }
    [[nodiscard]] Code operator[](std::uint64_t at) const { return static_cast<Code>(bits_.read(2 * at, 2)); }
    void prefetch(std::uint64_t at) const { bits_.prefetch(2 * at); }

    /// The 32 bases from `at` <= size() rightwards; A past the end.
    [[nodiscard]] std::uint64_t forward(std::uint64_t at) const { return bits_.read(2 * at); }

    /// The complements of the 32 bases from `at` leftwards; T past the start.
    [[nodiscard]] std::uint64_t backward(std::uint64_t at) const {
        return reverse_complement(at >= 31 ? forward(at - 31) : forward(0) << (2 * (31 - at)));
    }

    [[nodiscard]] std::uint64_t read(std::uint64_t at, Strand strand) const {
        return strand == Strand::forward ? forward(at) : backward(at);
    }

    /// The `length` bases from `at` on; they must not fill the word.
    template <class Word>
    [[nodiscard]] Word word(std::uint64_t at, unsigned length) const {
        Word bases = forward(at);
        if constexpr (sizeof(Word) > 8) {
            if (length > 32) bases |= Word{forward(at + 32)} << 64;
        }
        return bases & ((Word{1} << (2 * length)) - 1);
    }

    [[nodiscard]] Bases slice(Range range) const {
        return Bases(bits_.slice({2 * range.begin, 2 * range.end}));
    }
    [[nodiscard]] std::string letters(Range range) const;

private:
    bits::BitString bits_;
};

}  // namespace chromawalk::kmer
