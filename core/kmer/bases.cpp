#include "chromawalk/core/kmer/bases.hpp"

#include <algorithm>
#include <array>

#ifdef __BMI2__
#include <immintrin.h>
#endif

namespace chromawalk::kmer {
namespace {

/// Eight codes, a byte each, as 16 bits.
std::uint64_t pack(std::uint64_t codes) {
#ifdef __BMI2__
    return _pext_u64(codes, 0x0303030303030303);
#else
    codes = (codes | codes >> 6) & 0x000f000f000f000f;
    codes = (codes | codes >> 12) & 0x000000ff000000ff;
    return (codes | codes >> 24) & 0xffff;
#endif
}

}  // namespace

void encode(std::string_view letters, std::vector<Code>& codes) {
    codes.resize(letters.size());
    std::ranges::transform(letters, codes.begin(), [](char letter) { return code_of(letter); });
}

void Bases::assign(std::span<const Code> codes) {
    bits_.clear();
    bits_.append_zeros(2 * codes.size());
    const std::span<std::uint64_t> words = bits_.words();
    std::size_t at = 0;
    for (; at + 8 <= codes.size(); at += 8) {
        std::uint64_t eight = 0;
        std::memcpy(&eight, &codes[at], sizeof eight);
        words[at / 32] |= pack(eight) << (2 * (at % 32));
    }
    for (; at < codes.size(); ++at) words[at / 32] |= std::uint64_t{codes[at]} << (2 * (at % 32));
}

std::string letters_of(std::uint64_t bases, unsigned length) {
    std::string text(length, '\0');
    for (unsigned i = 0; i < length; ++i) text[i] = "ACGT"[bases >> (2 * i) & 3];
    return text;
}

std::string Bases::letters(Range range) const {
    static constexpr auto of_byte = [] {
        std::array<std::array<char, 4>, 256> table{};
        for (unsigned i = 0; i < 4 * 256; ++i) table[i / 4][i % 4] = "ACGT"[i / 4 >> 2 * (i % 4) & 3];
        return table;
    }();
    std::string text(divide_up(range.size(), 4) * 4, '\0');
    for (std::size_t i = 0; i < text.size(); i += 4)
        std::memcpy(&text[i], of_byte[forward(range.begin + i) & 255].data(), 4);
    text.resize(range.size());
    return text;
}

}  // namespace chromawalk::kmer
