#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

namespace chromawalk::query {

/// Loops over 16-bit counts, 32 of them for each word of a bitmap, in one instruction set.
struct CountKernels {
    /// Those that this CPU can run: the plain ones first, and the fastest last.
    [[nodiscard]] static std::span<const CountKernels> supported();

    std::string_view name;

    /// Adds `weight`, modulo 2^16, to the counts whose bits are set.
    void (*add)(std::uint16_t* counts, std::span<const std::uint32_t> bitmap, std::uint16_t weight);

    /// Sets the bits of the counts that reach `least`, and returns their number.
    std::size_t (*at_least)(const std::uint16_t* counts, std::uint16_t least,
                            std::span<std::uint32_t> bitmap);

    std::uint16_t (*maximum)(const std::uint16_t* counts, std::size_t words);
};

}  // namespace chromawalk::query
