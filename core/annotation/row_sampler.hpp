#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "chromawalk/core/annotation/label_set.hpp"
#include "chromawalk/core/hash.hpp"

namespace chromawalk::annotation {

/// Draws the rows on which columns are matched. Where they would have too many set bits, a row's chance falls
/// with the square root of its size: a few long rows would use up the sample, and short ones tell more
/// columns apart.
class RowSampler {
public:
    /// The set bits in rows of each class_of().
    using Histogram = std::array<std::uint64_t, 33>;

    [[nodiscard]] static unsigned class_of(std::uint32_t size) { return std::bit_width(size); }

    /// The sample is expected to keep within both limits.
    RowSampler(std::uint64_t rows, const Histogram& bits, std::uint64_t most_rows, std::uint64_t most_bits,
               std::uint64_t seed);

    [[nodiscard]] bool draws(RowId row, std::uint32_t size) const {
        return size > 0 && static_cast<double>(mix(row, seed_) >> 11) * 0x1p-53 < chances_[class_of(size)];
    }

private:
    std::uint64_t seed_;
    std::array<double, std::tuple_size_v<Histogram>> chances_{};
};

}  // namespace chromawalk::annotation
