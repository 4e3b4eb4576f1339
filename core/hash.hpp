#pragma once

#include <cstdint>
#include <string_view>

#include "chromawalk/core/range.hpp"

// Stored files depend on every function here: none may change.
namespace chromawalk {

/// One step of SplitMix64: a bijection in which every input bit reaches every output bit.
[[nodiscard]] constexpr std::uint64_t mix(std::uint64_t value) {
    value += 0x9e3779b97f4a7c15;
    value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
    value = (value ^ (value >> 27)) * 0x94d049bb133111eb;
    return value ^ (value >> 31);
}

[[nodiscard]] constexpr std::uint64_t mix(std::uint64_t first, std::uint64_t second) {
    return mix(first ^ mix(second));
}

/// Equal to the 64-bit `mix` for values that fit it.
[[nodiscard]] constexpr std::uint64_t mix(Uint128 value) {
    const auto low = static_cast<std::uint64_t>(value);
    const auto high = static_cast<std::uint64_t>(value >> 64);
    return high == 0 ? mix(low) : mix(low, high);
}

/// Maps a hash evenly onto [0, limit), keeping the order.
[[nodiscard]] constexpr std::uint64_t scale(std::uint64_t hash, std::uint64_t limit) {
    return static_cast<std::uint64_t>((Uint128{hash} * limit) >> 64);
}

/// XXH64 with seed 0.
[[nodiscard]] std::uint64_t hash_text(std::string_view text);

}  // namespace chromawalk
