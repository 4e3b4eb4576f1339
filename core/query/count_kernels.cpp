#include "chromawalk/core/query/count_kernels.hpp"

#include <algorithm>
#include <bit>
#include <vector>

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace chromawalk::query {
namespace {

using Count = std::uint16_t;
using Word = std::uint32_t;

namespace plain {

void add(Count* counts, std::span<const Word> bitmap, Count weight) {
    for (std::size_t at = 0; at < 32 * bitmap.size(); ++at)
        counts[at] = static_cast<Count>(counts[at] + (bitmap[at / 32] >> at % 32 & 1) * weight);
}

std::size_t at_least(const Count* counts, Count least, std::span<Word> bitmap) {
    std::size_t found = 0;
    for (Word& word : bitmap) {
        word = 0;
        for (unsigned bit = 0; bit < 32; ++bit) word |= Word{*counts++ >= least} << bit;
        found += std::popcount(word);
    }
    return found;
}

/// The compiler vectorises it for each instruction set.
[[gnu::always_inline]] inline Count maximum(const Count* counts, std::size_t words) {
    Count most = 0;
    for (std::size_t at = 0; at < 32 * words; ++at) most = counts[at] > most ? counts[at] : most;
    return most;
}

}  // namespace plain

#ifdef __x86_64__
namespace avx2 {

[[gnu::target("avx2")]] void add(Count* counts, std::span<const Word> bitmap, Count weight) {
    const __m256i bits =
        _mm256_setr_epi16(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, -32768);
    const __m256i weights = _mm256_set1_epi16(static_cast<short>(weight));
    auto* lanes = reinterpret_cast<__m256i*>(counts);
    for (const Word word : bitmap) {
        for (const Word half : {word, word >> 16}) {
            const __m256i own = _mm256_and_si256(_mm256_set1_epi16(static_cast<short>(half)), bits);
            const __m256i added = _mm256_and_si256(_mm256_cmpeq_epi16(own, bits), weights);
            _mm256_storeu_si256(lanes, _mm256_add_epi16(_mm256_loadu_si256(lanes), added));
            ++lanes;
        }
    }
}

[[gnu::target("avx2,popcnt")]] std::size_t at_least(const Count* counts, Count least,
                                                    std::span<Word> bitmap) {
    const __m256i bound = _mm256_set1_epi16(static_cast<short>(least));
    const auto* lanes = reinterpret_cast<const __m256i*>(counts);
    std::size_t found = 0;
    for (Word& word : bitmap) {
        const __m256i low = _mm256_loadu_si256(lanes++);
        const __m256i high = _mm256_loadu_si256(lanes++);
        const __m256i bytes = _mm256_packs_epi16(_mm256_cmpeq_epi16(_mm256_max_epu16(low, bound), low),
                                                 _mm256_cmpeq_epi16(_mm256_max_epu16(high, bound), high));
        word = static_cast<Word>(_mm256_movemask_epi8(_mm256_permute4x64_epi64(bytes, 0b11'01'10'00)));
        found += _mm_popcnt_u32(word);
    }
    return found;
}

[[gnu::target("avx2")]] Count maximum(const Count* counts, std::size_t words) {
    return plain::maximum(counts, words);
}

}  // namespace avx2

namespace avx512 {

[[gnu::target("avx512bw")]] void add(Count* counts, std::span<const Word> bitmap, Count weight) {
    const __m512i weights = _mm512_set1_epi16(static_cast<short>(weight));
    for (const Word word : bitmap) {
        const __m512i before = _mm512_loadu_si512(counts);
        _mm512_storeu_si512(counts, _mm512_mask_add_epi16(before, word, before, weights));
        counts += 32;
    }
}

[[gnu::target("avx512bw,popcnt")]] std::size_t at_least(const Count* counts, Count least,
                                                        std::span<Word> bitmap) {
    const __m512i bound = _mm512_set1_epi16(static_cast<short>(least));
    std::size_t found = 0;
    for (Word& word : bitmap) {
        word = _mm512_cmpge_epu16_mask(_mm512_loadu_si512(counts), bound);
        found += _mm_popcnt_u32(word);
        counts += 32;
    }
    return found;
}

[[gnu::target("avx512bw")]] Count maximum(const Count* counts, std::size_t words) {
    return plain::maximum(counts, words);
}

}  // namespace avx512
#endif

std::vector<CountKernels> detect() {
    std::vector<CountKernels> all{{"plain", plain::add, plain::at_least, plain::maximum}};
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2")) all.push_back({"AVX2", avx2::add, avx2::at_least, avx2::maximum});
    if (__builtin_cpu_supports("avx512bw"))
        all.push_back({"AVX-512", avx512::add, avx512::at_least, avx512::maximum});
#endif
    return all;
}

}  // namespace

std::span<const CountKernels> CountKernels::supported() {
    static const std::vector<CountKernels> all = detect();
    return all;
}

}  // namespace chromawalk::query
