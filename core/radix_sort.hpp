#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <numeric>
#include <vector>

namespace chromawalk {

/// Stable sort by an unsigned key. Only the bits in which keys differ cost a pass.
template <class T, class KeyOf>
void radix_sort(std::vector<T>& items, KeyOf key_of) {
    constexpr int digit_bits = 11;
    constexpr std::uint64_t digit_mask = (1U << digit_bits) - 1;
    constexpr std::size_t few = 128;
    if (items.size() < few) {
        std::ranges::stable_sort(items, {}, key_of);
        return;
    }
    std::uint64_t unsorted = 0;
    for (const T& item : items) unsorted |= key_of(item) ^ key_of(items.front());

    std::vector<T> sorted(items.size());
    while (unsorted != 0) {
        const int shift = std::countr_zero(unsorted);
        const auto digit = [&](const T& item) { return (std::uint64_t{key_of(item)} >> shift) & digit_mask; };
        std::array<std::size_t, digit_mask + 1> next{};
        for (const T& item : items) ++next[digit(item)];
        std::exclusive_scan(next.begin(), next.end(), next.begin(), std::size_t{0});
        for (const T& item : items) sorted[next[digit(item)]++] = item;
        items.swap(sorted);
        unsorted &= ~(digit_mask << shift);
    }
}

}  // namespace chromawalk
