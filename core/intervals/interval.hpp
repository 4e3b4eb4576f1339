#pragma once

#include <cstdint>

#include "chromawalk/core/annotation/label_set.hpp"

// A build reads its sequences as intervals of a text that holds what was new in them.
namespace chromawalk::intervals {

/// The text is swept in tiles of this many positions.
inline constexpr std::uint32_t tile_size = 1U << 11;

/// A label has the k-mers that start at some consecutive positions of one tile.
struct Interval {
    std::uint32_t start;
    annotation::Label label;
    std::uint16_t length;
    std::uint16_t copies;  // how often they count towards the least count

    [[nodiscard]] std::uint32_t tile() const { return start / tile_size; }

    friend bool operator==(const Interval&, const Interval&) = default;
};

}  // namespace chromawalk::intervals
