#include "chromawalk/core/kmer/packed_letters.hpp"

#include <algorithm>
#include <array>

#ifdef __AVX2__
#include <immintrin.h>
#endif

namespace chromawalk::kmer {
namespace {

struct PackedWord {
    std::uint64_t bases;
    std::uint32_t others;
};

#ifdef __AVX2__
PackedWord pack_word(const char* letters) {
    const __m256i upper = _mm256_andnot_si256(_mm256_set1_epi8(0x20),
                                              _mm256_loadu_si256(reinterpret_cast<const __m256i*>(letters)));
    // The low four bits of a letter tell A, C, G, T and U apart, and so serve as the index of two tables.
    const auto look_up = [](__m128i table, __m256i indices) {
        return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(table), indices);
    };
    const __m256i expected =
        look_up(_mm_setr_epi8(-1, 'A', -1, 'C', 'T', 'U', -1, 'G', -1, -1, -1, -1, -1, -1, -1, -1), upper);
    const __m256i codes = look_up(_mm_setr_epi8(0, 0, 0, 1, 3, 3, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0), upper);

    const __m256i pairs = _mm256_maddubs_epi16(codes, _mm256_set1_epi16(0x0401));
    const __m256i fours = _mm256_madd_epi16(pairs, _mm256_set1_epi32(0x00100001));
    const __m256i halves = _mm256_shuffle_epi8(fours, _mm256_set1_epi32(0x0c080400));
    const __m128i word =
        _mm_unpacklo_epi32(_mm256_castsi256_si128(halves), _mm256_extracti128_si256(halves, 1));
    return {static_cast<std::uint64_t>(_mm_cvtsi128_si64(word)),
            ~static_cast<std::uint32_t>(_mm256_movemask_epi8(_mm256_cmpeq_epi8(expected, upper)))};
}
#else
PackedWord pack_word(const char* letters) {
    PackedWord word{};
    for (unsigned i = 0; i < 32; ++i) {
        const Code code = code_of(letters[i]);
        word.bases |= std::uint64_t{code & 3U} << (2 * i);
        word.others |= (code == no_base ? 1U : 0U) << i;
    }
    return word;
}
#endif

}  // namespace

void PackedLetters::assign(std::string_view letters) {
    const std::size_t whole = letters.size() / 32;
    others_.resize(whole + 1);
    forward_.resize(whole + 4);
    reverse_.resize(forward_.size());
    std::uint32_t* others = others_.data();
    std::uint64_t* bases = &forward_[margin / 32];
    const auto pack = [&](const char* from) {
        const PackedWord word = pack_word(from);
        *bases++ = word.bases;
        *others++ = word.others;
    };
    for (std::size_t word = 0; word < whole; ++word) pack(&letters[32 * word]);
    std::array<char, 32> rest{};
    std::ranges::copy(letters.substr(32 * whole), rest.begin());
    pack(rest.data());
    std::transform(forward_.rbegin(), forward_.rend(), reverse_.begin(),
                   [](std::uint64_t word) { return reverse_complement(word); });
}

std::uint64_t PackedLetters::find(Range letters, std::uint32_t skipped) const {
    std::size_t index = letters.begin / 32;
    std::uint32_t found = (others_[index] ^ skipped) & (~0U << (letters.begin % 32));
    while (found == 0 && index < letters.end / 32) found = others_[++index] ^ skipped;
    return std::min<std::uint64_t>(32 * index + std::countr_zero(found), letters.end);
}

}  // namespace chromawalk::kmer
