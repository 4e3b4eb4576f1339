#pragma once

#include <array>
#include <cassert>
#include <cstdint>
#include <vector>

#include "chromawalk/core/bits/elias_fano.hpp"

namespace chromawalk::graph {

/// Ascending numbers in Elias-Fano code, with random access and search.
/// Every 512th one and zero of the marks is sampled. That adds about 0.3 bits a number, where a BitVector's
/// supports would add more than one, and still bounds a select: long runs of one kind of bit, as a hub makes,
/// are crossed by a binary search of the other kind's samples.
class ArcCode {
public:
    ArcCode() : ArcCode({0, 0}, bits::BitString(), bits::BitString()) {}

    /// Takes what bits::encode made.
    ArcCode(const bits::EliasFanoShape& shape, bits::BitString marks, bits::BitString lows);

    [[nodiscard]] std::uint64_t operator[](std::uint64_t index) const {
        assert(index < shape_.count);
        return decode(index, select(true, index));
    }

    /// How many numbers are below `value`.
    [[nodiscard]] std::uint64_t count_below(std::uint64_t value) const;

    /// Passes the numbers at `indices` to `take` in order.
    template <class Take>
    void for_each(Range indices, Take take) const {
        if (indices.empty()) return;
        assert(indices.end <= shape_.count);
        std::uint64_t base = select(true, indices.begin);
        std::uint64_t ones = marks_.read(base);
        for (std::uint64_t index = indices.begin; index < indices.end; ++index, ones &= ones - 1) {
            while (ones == 0) ones = marks_.read(base += 64);
            take(decode(index, base + bits::trailing_zeros(ones)));
        }
    }

    [[nodiscard]] std::uint64_t bytes() const;

private:
    [[nodiscard]] std::uint64_t low(std::uint64_t index) const {
        return lows_.read(index * shape_.low_width, shape_.low_width);
    }
    [[nodiscard]] std::uint64_t decode(std::uint64_t index, std::uint64_t mark) const {
        return (mark - index) << shape_.low_width | low(index);
    }

    /// The position of the `bit` that has `before` of its kind before it.
    [[nodiscard]] std::uint64_t select(bool bit, std::uint64_t before) const;

    bits::EliasFanoShape shape_;
    bits::BitString marks_;
    bits::BitString lows_;
    std::array<std::vector<std::uint64_t>, 2> samples_;  // by bit; each ends with the size of the marks
};

}  // namespace chromawalk::graph
