#pragma once

#include <cassert>
#include <cstdint>

#include "chromawalk/core/bits/elias_fano.hpp"

namespace chromawalk::bits {

/// The numbers below a total, cut into consecutive segments whose starts are Elias-Fano coded.
class Segments {
public:
    /// Visits segments in order.
    class Cursor {
    public:
        [[nodiscard]] std::uint64_t index() const { return end_.index() - 1; }
        [[nodiscard]] Range range() const { return {begin_, end_.value()}; }

        /// Moves to the next segment. There must be one.
        void next() {
            begin_ = end_.value();
            end_.next();
        }

    private:
        friend Segments;
        explicit Cursor(const EliasFanoCursor& end) : end_(end), begin_(end.previous_value()) {}

        EliasFanoCursor end_;
        std::uint64_t begin_;
    };

    /// Throws unless the code has the size that `shape` implies, and starts with 0.
    Segments(const EliasFanoShape& shape, const BitString& marks, BitString lows);

    [[nodiscard]] std::uint64_t count() const { return shape_.count; }
    [[nodiscard]] std::uint64_t total() const { return shape_.universe; }

    /// The segment that contains `number` < total().
    [[nodiscard]] Cursor find(std::uint64_t number) const {
        assert(number < total());
        EliasFanoCursor end = starts();
        end.seek(number + 1);
        return Cursor(end);
    }

    /// The size of the shortest segment: 0 if the starts do not ascend. Reads them all.
    [[nodiscard]] std::uint64_t shortest() const;

private:
    [[nodiscard]] EliasFanoCursor starts() const { return {shape_, marks_, 0, lows_, 0}; }

    EliasFanoShape shape_;
    BitVector marks_;
    BitString lows_;
};

}  // namespace chromawalk::bits
