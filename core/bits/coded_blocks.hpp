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

/// Reads some bits of a string in order. Throws where they end too early.
class CodeReader {
public:
    CodeReader(const BitString& code, Range bits) : code_(&code), left_(bits) {}

    [[nodiscard]] std::uint64_t bits_left() const { return left_.size(); }
    [[nodiscard]] bool at_end() const { return left_.empty(); }

    /// `width` is at most 64.
    std::uint64_t read(unsigned width) { return code_->read(skip(width), width); }

    std::uint64_t read_golomb(unsigned order = 0) {
        const unsigned width = trailing_zeros(code_->read(left_.begin));
        if (width + order > 62) throw Inconsistent("a coded number is too large");
        const std::uint64_t rest = code_->read(skip(2 * width + 1 + order) + width + 1, width + order);
        return ((rest & low_mask(width)) + low_mask(width)) << order | rest >> width;
    }

    /// A reader of some of the bits that are left.
    [[nodiscard]] CodeReader part(Range bits) const {
        if (bits.begin > bits.end || bits.end > left_.size()) throw Inconsistent("a code is cut off");
        return {*code_, {left_.begin + bits.begin, left_.begin + bits.end}};
    }

private:
    std::uint64_t skip(unsigned width) {
        if (width > left_.size()) throw Inconsistent("a code is cut off");
        return (left_.begin += width) - width;
    }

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
