#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "chromawalk/core/bits/bit_string.hpp"
#include "chromawalk/core/error.hpp"

// The exponential Golomb code of order r, for numbers below 2^62. With b the position of the highest one of
// (number >> r) + 1, it is: b zeros and a one; the low b bits of that sum; the low r bits of the number.
namespace chromawalk::bits {

[[nodiscard]] constexpr unsigned golomb_bits(std::uint64_t number, unsigned order) {
    return 2 * static_cast<unsigned>(std::bit_width((number >> order) + 1)) - 1 + order;
}

inline void append_golomb(BitString& code, std::uint64_t number, unsigned order = 0) {
    const std::uint64_t high = (number >> order) + 1;
    const auto width = static_cast<unsigned>(std::bit_width(high)) - 1;
    const std::uint64_t rest = (high & low_mask(width)) | (number & low_mask(order)) << width;
    if (2 * width + 1 + order <= 64) return code.append((2 * rest + 1) << width, 2 * width + 1 + order);
    code.append(std::uint64_t{1} << width, width + 1);
    code.append(rest, width + order);
}

/// The number of a code with `zeros` zeros, given its bits after the one.
[[nodiscard]] inline std::uint64_t golomb_number(std::uint64_t rest, unsigned zeros, unsigned order) {
    return ((rest & low_mask(zeros)) + low_mask(zeros)) << order | (rest >> zeros & low_mask(order));
}

/// The code that a word starts with, for an order of at most 32. Its number is right if it has under 63 bits.
struct ShortGolomb {
    ShortGolomb(std::uint64_t word, unsigned order) {
        const unsigned zeros = trailing_zeros(word | 1U << 31);
        number = golomb_number(word >> zeros >> 1, zeros, order);
        bits = 2 * zeros + 1 + order;
    }

    std::uint64_t number;
    unsigned bits;
};

/// Reads some bits of a string in order. Throws where they end too early.
class CodeReader {
public:
    CodeReader(const BitString& code, Range bits) : code_(&code), left_(bits) {}

    [[nodiscard]] std::uint64_t bits_left() const { return left_.size(); }
    [[nodiscard]] bool at_end() const { return left_.empty(); }

    /// `width` is at most 64.
    std::uint64_t read(unsigned width) { return code_->read(skip(width), width); }

    std::uint64_t read_golomb(unsigned order = 0) {
        const unsigned zeros = trailing_zeros(peek());
        if (zeros + order > 62) throw Inconsistent("a coded number is too large");
        return golomb_number(code_->read(skip(2 * zeros + 1 + order) + zeros + 1), zeros, order);
    }

    /// The next 64 bits, of which bits_left() count.
    [[nodiscard]] std::uint64_t peek() const { return code_->read(left_.begin); }

    /// Returns where the skipped bits start in the string.
    std::uint64_t skip(unsigned width) {
        if (width > left_.size()) throw Inconsistent("a code is cut off");
        return (left_.begin += width) - width;
    }

    /// A reader of some of the bits that are left.
    [[nodiscard]] CodeReader part(Range bits) const {
        if (bits.begin > bits.end || bits.end > left_.size()) throw Inconsistent("a code is cut off");
        return {*code_, {left_.begin + bits.begin, left_.begin + bits.end}};
    }

private:
    const BitString* code_;
    Range left_;
};

/// The codes of consecutive blocks, each of any length.
struct CodedBlocks {
    [[nodiscard]] CodeReader operator[](std::uint64_t block) const {
        return {code, {starts[block - first], starts[block - first + 1]}};
    }

    /// Makes a block of the bits that were appended since the last one.
    void end_block() { starts.push_back(code.size()); }

    [[nodiscard]] std::uint64_t bytes() const { return code.size() / 8 + 8 * starts.size(); }

    std::uint64_t first = 0;
    BitString code = BitString();
    std::vector<std::uint64_t> starts{0};  // and the end
};

}  // namespace chromawalk::bits
