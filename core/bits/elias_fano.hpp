#pragma once

#include <cassert>
#include <cstdint>

#include "chromawalk/core/bits/bit_string.hpp"
#include "chromawalk/core/bits/bit_vector.hpp"
#include "chromawalk/core/range.hpp"

namespace chromawalk::bits {

/// The Elias-Fano layout of `count` ascending numbers below `universe`. Number i keeps its low bits in a
/// packed array, and sets bit i + (number >> low_width) of the marks.
struct EliasFanoShape {
    EliasFanoShape(std::uint64_t limit, std::uint64_t numbers)
        : universe(limit),
          count(numbers),
          low_width(numbers == 0 || limit <= numbers ? 0 : width_below(limit / numbers + 1) - 1) {}

    /// Where the width is known, which saves a division.
    EliasFanoShape(std::uint64_t limit, std::uint64_t numbers, unsigned width)
        : universe(limit), count(numbers), low_width(width) {}

    [[nodiscard]] std::uint64_t mark_bits() const { return count == 0 ? 0 : count + high(universe); }
    [[nodiscard]] std::uint64_t low_bits() const { return count * low_width; }

    /// The zeros among the marks before those of `number`.
    [[nodiscard]] std::uint64_t high(std::uint64_t number) const {
        return (number < universe ? number : universe - 1) >> low_width;
    }

    std::uint64_t universe;
    std::uint64_t count;
    unsigned low_width;
};

/// Appends the code of `numbers`, which are all those of the sequence that lie in `part`.
/// The codes of consecutive parts concatenate to the code of the whole.
template <class Numbers>
void encode(const EliasFanoShape& shape, Range part, const Numbers& numbers, BitString& marks,
            BitString& lows) {
    if (shape.count == 0) return;
    const std::uint64_t first_high = shape.high(part.begin);
    std::uint64_t at = marks.size() - first_high;
    marks.append_zeros(numbers.size() + shape.high(part.end) - first_high);
    for (const std::uint64_t number : numbers) {
        assert(part.contains(number) && number < shape.universe);
        marks.set(at++ + (number >> shape.low_width));
        lows.append(number, shape.low_width);
    }
}

/// Walks an Elias-Fano code that may lie anywhere in pooled marks and lows.
class EliasFanoCursor {
public:
    /// Starts at the first number.
    EliasFanoCursor(const EliasFanoShape& shape, const BitVector& marks, std::uint64_t first_mark,
                    const BitString& lows, std::uint64_t first_low)
        : shape_(shape), marks_(&marks), lows_(&lows), first_mark_(first_mark), first_low_(first_low) {
        settle(first_mark);
    }

    /// At the end, index() is the count and value() the universe.
    [[nodiscard]] std::uint64_t index() const { return index_; }
    [[nodiscard]] std::uint64_t value() const { return value_; }
    [[nodiscard]] bool done() const { return index_ == shape_.count; }

    void next() {
        assert(!done());
        ++index_;
        settle(mark_ + 1);
    }

    /// Moves forward to the first number that is at least `target`.
    void seek(std::uint64_t target) {
        if (done() || value_ >= target) return;
        const std::uint64_t zeros = shape_.high(target) - (value_ >> shape_.low_width);
        if (zeros > 1) {
            const std::uint64_t at = marks_->skip_zeros(mark_, zeros);
            index_ += at - mark_ - zeros;
            settle(at);
        }
        while (value_ < target && !done()) next();
    }

    /// The number before the current one; index() must be positive.
    [[nodiscard]] std::uint64_t previous_value() const {
        assert(index_ > 0);
        return decode(index_ - 1, marks_->previous_one(done() ? first_mark_ + shape_.mark_bits() : mark_));
    }

private:
    [[nodiscard]] std::uint64_t decode(std::uint64_t index, std::uint64_t mark) const {
        return (mark - first_mark_ - index) << shape_.low_width |
               lows_->read(first_low_ + index * shape_.low_width, shape_.low_width);
    }

    void settle(std::uint64_t from) {
        if (done()) {
            value_ = shape_.universe;
        } else {
            mark_ = marks_->next_one(from);
            value_ = decode(index_, mark_);
        }
    }

    EliasFanoShape shape_;
    const BitVector* marks_;
    const BitString* lows_;
    std::uint64_t first_mark_;
    std::uint64_t first_low_;
    std::uint64_t index_ = 0;
    std::uint64_t mark_ = 0;
    std::uint64_t value_ = 0;
};

}  // namespace chromawalk::bits
