#pragma once

#include <cassert>
#include <cstdint>
#include <vector>

#include "chromawalk/core/bits/elias_fano.hpp"
#include "chromawalk/core/cache_line.hpp"

namespace chromawalk::bits {

/// The numbers below a total are cut into consecutive segments, whose starts are stored in an Elias-Fano
/// code. This is the part of them that lies in one range of fewer than 2^32 numbers, decoded.
class Segments {
public:
    /// `marks` and `lows` code the starts from number `first` on whose high parts occur in `numbers`.
    /// Throws unless they ascend from 0.
    Segments(const EliasFanoShape& shape, Range numbers, std::uint64_t first, const BitString& marks,
             const BitString& lows);

    /// About the memory of all segments of `shape`.
    [[nodiscard]] static std::uint64_t bytes_for(const EliasFanoShape& shape) {
        return 4 * (shape.count + (shape.universe >> sample_shift(shape)));
    }

    [[nodiscard]] Range numbers() const { return numbers_; }
    [[nodiscard]] Range indices() const { return {first_, first_ + starts_.size() - 1}; }
    [[nodiscard]] std::uint64_t bytes() const { return 4 * (starts_.size() + samples_.size()); }

    /// The index of the segment that contains `number`.
    [[nodiscard]] std::uint64_t find(std::uint64_t number) const {
        assert(numbers_.contains(number));
        number -= numbers_.begin;
        std::size_t index = samples_[number >> shift_];
        while (starts_[index + 1] <= number) ++index;
        return first_ + index;
    }

    void prefetch(std::uint64_t number) const {
        prefetch_line(&samples_[(number - numbers_.begin) >> shift_]);
    }

    /// What numbers() has of a segment.
    [[nodiscard]] Range operator[](std::uint64_t index) const {
        assert(indices().contains(index));
        return {numbers_.begin + starts_[index - first_], numbers_.begin + starts_[index - first_ + 1]};
    }

private:
    [[nodiscard]] static unsigned sample_shift(const EliasFanoShape& shape) {
        return shape.low_width < 6 ? shape.low_width + 2 : 8;
    }

    Range numbers_;
    std::uint64_t first_;
    unsigned shift_;
    std::vector<std::uint32_t> starts_{0};  // within `numbers_`, and the end
    std::vector<std::uint32_t> samples_;    // the segment of every 2^shift_-th number
};

}  // namespace chromawalk::bits
