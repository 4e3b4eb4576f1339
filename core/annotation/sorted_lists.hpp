#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <span>

// Merges of ascending lists of distinct numbers. The lists of neighbouring rows are nearly equal, and a
// change is far shorter than its row, so both cases pass whole stretches at a time.
namespace chromawalk::annotation::sorted_lists {

using List = std::span<const std::uint32_t>;

/// Calls `take(stretch, whether both lists have it)` for all numbers, in order. It is faster if `a` is the
/// shorter.
template <class Take>
void merge(List a, List b, Take take) {
    constexpr std::size_t stride = 8;
    std::size_t i = 0;
    std::size_t j = 0;
    const auto step = [&] {  // without branches, which would be guessed wrong half the time
        const std::uint32_t in_a = a[i];
        const std::uint32_t in_b = b[j];
        take(std::span<const std::uint32_t, 1>(in_a < in_b ? &a[i] : &b[j], 1), in_a == in_b);
        i += in_a <= in_b ? 1 : 0;
        j += in_b <= in_a ? 1 : 0;
    };
    while (i < a.size() && j + stride <= b.size()) {
        if (b[j + stride - 1] < a[i]) {
            take(b.subspan(j).first<stride>(), false);
            j += stride;
        } else if (i + stride <= a.size() && std::memcmp(&a[i], &b[j], 4 * stride) == 0) {
            take(b.subspan(j).first<stride>(), true);
            i += stride;
            j += stride;
        } else {
            for (std::size_t steps = 0; steps < stride && i < a.size(); ++steps) step();
        }
    }
    while (i < a.size() && j < b.size()) step();
    take(i < a.size() ? a.subspan(i) : b.subspan(j), false);
}

[[nodiscard]] inline std::size_t count_shared(List a, List b) {
    std::size_t shared = 0;
    merge(a, b, [&](auto stretch, bool in_both) { shared += in_both ? stretch.size() : 0; });
    return shared;
}

/// Writes the union, or else the symmetric difference, and returns its end. `out` needs room for both lists.
template <bool keep_shared>
[[nodiscard]] std::uint32_t* combine(List a, List b, std::uint32_t* out) {
    merge(a, b, [&](auto stretch, bool in_both) {
        if (!stretch.empty()) std::memcpy(out, stretch.data(), stretch.size_bytes());
        out += keep_shared || !in_both ? stretch.size() : 0;
    });
    return out;
}

}  // namespace chromawalk::annotation::sorted_lists
