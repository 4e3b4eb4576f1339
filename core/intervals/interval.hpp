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
    std::uint32_t copies;  // how often they count

    [[nodiscard]] std::uint32_t tile() const { return start / tile_size; }

    friend bool operator==(const Interval&, const Interval&) = default;
};

/// Where the sequences have the k-mers of an interval: twice the place of the earliest there, plus 1 if they
/// are on the other strand than in the text.
using Origin = std::uint64_t;

}  // namespace chromawalk::intervals
