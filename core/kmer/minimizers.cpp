#include "chromawalk/core/kmer/minimizers.hpp"

#include <algorithm>

// The inner loops are shaped for the compiler's vectoriser: eight values a step under AVX2.
namespace chromawalk::kmer {

void order_mmers(const Bases& bases, unsigned m, std::vector<std::uint32_t>& orders) {
    const std::size_t count = bases.size() - m + 1;
    if (m > 16) {
        orders.resize(count);
        for (std::size_t at = 0; at < count; ++at)
            orders[at] = minimizer_order(canonical_mmer(bases.forward(at), m));
        return;
    }
    // One word holds the 16 m-mers that start in its low half.
    constexpr unsigned lanes = 16;
    const auto mask = static_cast<std::uint32_t>(bits::low_mask(2 * m));
    orders.resize(divide_up(count, lanes) * lanes);
    for (std::size_t at = 0; at < count; at += lanes) {
        const std::uint64_t forward = bases.forward(at);
        const std::uint64_t reverse = reverse_complement(forward) >> (2 * (17 - m));
        const auto window = [mask](std::uint64_t word, unsigned shift) {
            const auto low = static_cast<std::uint32_t>(word);
            const auto high = static_cast<std::uint32_t>(word >> 32);
            return (low >> shift | (high << 1) << (31 - shift)) & mask;
        };
        std::uint32_t* out = &orders[at];
#pragma GCC unroll 1
        for (unsigned lane = 0; lane < lanes; ++lane) {
            out[lane] = minimizer_order(std::min(window(forward, 2 * lane), window(reverse, 30 - 2 * lane)));
        }
    }
    orders.resize(count);
}

void sliding_minimum(std::vector<std::uint32_t>& values, unsigned window) {
    for (unsigned covered = 1; covered < window;) {
        const unsigned step = std::min(covered, window - covered);
        const std::size_t count = values.size() - step;
        for (std::size_t at = 0; at < count; ++at) values[at] = std::min(values[at], values[at + step]);
        values.resize(count);
        covered += step;
    }
}

}  // namespace chromawalk::kmer
