#include "chromawalk/core/bits/bit_string.hpp"

#include <algorithm>
#include <cassert>

#include "chromawalk/core/error.hpp"

namespace chromawalk::bits {

void BitString::append(const BitString& other, Range range) {
    assert(range.empty() || range.end <= other.size());
    std::uint64_t at = size_;
    append_zeros(range.size());
    if (at % 64 == 0) {
        // No word depends on the one before, so the compiler takes several at a time.
        std::uint64_t* __restrict to = &words_[at / 64];
        const std::uint64_t* from = other.words_.data() + range.begin / 64;
        const std::uint64_t whole = range.size() / 64;
        const std::uint64_t shift = range.begin % 64;
        for (std::uint64_t i = 0; i < whole; ++i)
            to[i] = from[i] >> shift | (from[i + 1] << 1) << (63 - shift);
        at += 64 * whole;
        range.begin += 64 * whole;
    }
    for (; !range.empty(); at += 64) {
        const auto width = static_cast<unsigned>(std::min<std::uint64_t>(64, range.size()));
        write_last(at, other.read(range.begin, width));
        range.begin += width;
    }
}

// Layout: a zeros and a one; the low a bits of b + 1; the low b bits of value + 1.
// Here b and a are the positions of the highest ones of value + 1 and of b + 1.
void BitString::append_number(std::uint64_t value) {
    const unsigned b = width_below(value + 2) - 1;
    const unsigned a = width_below(b + 2) - 1;
    append(std::uint64_t{1} << a, a + 1);
    append(b + 1, a);
    append(value + 1, b);
}

std::uint64_t BitString::read_number(std::uint64_t& at) const {
    const auto take = [&](std::uint64_t width) {
        if (width > 63 || width > size_ - at) throw Inconsistent("a coded number is cut off");
        at += width;
        return read(at - width, static_cast<unsigned>(width)) | (std::uint64_t{1} << width);
    };
    const unsigned a = trailing_zeros(read(at));
    take(a + 1);
    return take(take(a) - 1) - 1;
}

}  // namespace chromawalk::bits
