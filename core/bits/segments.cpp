#include "chromawalk/core/bits/segments.hpp"

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/narrow.hpp"

namespace chromawalk::bits {

Segments::Segments(const EliasFanoShape& shape, Range numbers, std::uint64_t first, const BitString& marks,
                   const BitString& lows)
    : numbers_(numbers), first_(first - 1), shift_(sample_shift(shape)) {
    starts_.reserve(marks.size() + shape.high(numbers.begin) - shape.high(numbers.end - 1) + 2);
    std::uint64_t seen = 0;
    std::uint64_t least = 0;
    for (std::size_t index = 0; index < marks.words().size(); ++index) {
        for (std::uint64_t word = marks.words()[index]; word != 0; word &= word - 1, ++seen) {
            const std::uint64_t high = shape.high(numbers.begin) + 64 * index + trailing_zeros(word) - seen;
            const std::uint64_t start =
                high << shape.low_width | lows.read(seen * shape.low_width, shape.low_width);
            if (start < least) throw Inconsistent("the starts of its paths or rows do not ascend");
            least = start + 1;
            if (start <= numbers.begin) {
                ++first_;
            } else if (start < numbers.end) {
                starts_.push_back(static_cast<std::uint32_t>(start - numbers.begin));
            }
        }
    }
    if (first_ >= shape.count) throw Inconsistent("its first path or row does not start at 0");
    starts_.push_back(narrow<std::uint32_t>(numbers.size()));

    samples_.resize(((numbers.size() - 1) >> shift_) + 1);
    for (std::uint32_t sample = 0, index = 0; sample < samples_.size(); ++sample) {
        while (starts_[index + 1] <= sample << shift_) ++index;
        samples_[sample] = index;
    }
}

}  // namespace chromawalk::bits
