#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/range.hpp"

// Bit i of a string is bit i % 64 of word i / 64, in memory and on disk.
namespace chromawalk::bits {

static_assert(std::endian::native == std::endian::little);

[[nodiscard]] constexpr std::uint64_t low_mask(unsigned width) {
    return width >= 64 ? ~std::uint64_t{0} : (std::uint64_t{1} << width) - 1;
}

/// The bits that hold any number below `limit`.
[[nodiscard]] constexpr unsigned width_below(std::uint64_t limit) {
    return limit <= 1 ? 0 : static_cast<unsigned>(std::bit_width(limit - 1));
}

[[nodiscard]] inline unsigned trailing_zeros(std::uint64_t word) {
    return static_cast<unsigned>(std::countr_zero(word));
}

[[nodiscard]] inline unsigned popcount(std::uint64_t word) {
    return static_cast<unsigned>(std::popcount(word));
}

/// The position of the one that has `ones` ones below it.
[[nodiscard]] inline unsigned select_in_word(std::uint64_t word, std::uint64_t ones) {
    assert(ones < popcount(word));
#ifdef __BMI2__
    return trailing_zeros(__builtin_ia32_pdep_di(std::uint64_t{1} << ones, word));
#else
    for (; ones > 0; --ones) word &= word - 1;
    return trailing_zeros(word);
#endif
}

/// A sequence of bits that grows at its end.
/// Invariant: the bits past size() are zero, up to a whole spare word, so reads need no bounds check.
class BitString {
public:
    explicit BitString(std::uint64_t zeros = 0) : words_(zeros / 64 + 2), size_(zeros) {}

    [[nodiscard]] std::uint64_t size() const { return size_; }
    [[nodiscard]] bool empty() const { return size_ == 0; }
    [[nodiscard]] std::span<const std::uint64_t> words() const {
        return {words_.data(), divide_up(size_, 64)};
    }
    [[nodiscard]] std::span<std::uint64_t> words() { return {words_.data(), divide_up(size_, 64)}; }

    [[nodiscard]] bool operator[](std::uint64_t at) const {
        assert(at < size_);
        return ((words_[at / 64] >> (at % 64)) & 1) != 0;
    }

    /// The 64 bits from `at` <= size() on.
    [[nodiscard]] std::uint64_t read(std::uint64_t at) const {
        assert(at <= size_);
        return (words_[at / 64] >> (at % 64)) | ((words_[at / 64 + 1] << 1) << (63 - at % 64));
    }
    [[nodiscard]] std::uint64_t read(std::uint64_t at, unsigned width) const {
        return read(at) & low_mask(width);
    }

    void prefetch(std::uint64_t at) const { prefetch_line(&words_[at / 64]); }

    void set(std::uint64_t at) {
        assert(at < size_);
        words_[at / 64] |= std::uint64_t{1} << (at % 64);
    }

    /// Appends the low `width` <= 64 bits of `value`.
    void append(std::uint64_t value, unsigned width) {
        assert(width <= 64);
        const std::uint64_t at = size_;
        append_zeros(width);
        write_last(at, value & low_mask(width));
    }

    /// Until it has more bits than this, it takes just their memory.
    void reserve(std::uint64_t bits) { words_.resize(std::max<std::size_t>(words_.size(), bits / 64 + 2)); }

    void append_bit(bool bit) { append(bit ? 1 : 0, 1); }

    void append_zeros(std::uint64_t count) {
        size_ += count;
        if (size_ / 64 + 2 > words_.size()) words_.resize(size_ / 64 + 2 + words_.size() / 2);
    }

    void append(const BitString& other) { append(other, {0, other.size()}); }
    void append(const BitString& other, Range range);

    [[nodiscard]] BitString slice(Range range) const {
        BitString part;
        part.append(*this, range);
        return part;
    }

    /// Appends a number of any size in Elias's delta code of `value` + 1, low bits first.
    void append_number(std::uint64_t value);

    /// Reads what append_number wrote, and moves `at` past it. Throws where the string ends too early.
    [[nodiscard]] std::uint64_t read_number(std::uint64_t& at) const;

    void clear() {
        words_.assign(2, 0);
        size_ = 0;
    }

    friend bool operator==(const BitString& a, const BitString& b) {
        return a.size_ == b.size_ &&
               std::memcmp(a.words_.data(), b.words_.data(), a.words().size_bytes()) == 0;
    }

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
        words_.resize(size_ / 64 + 2);
        archive& words_& size_;
    }

private:
    /// All bits from `at` on must be zero.
    void write_last(std::uint64_t at, std::uint64_t value) {
        assert(at <= size_ && words_[at / 64] >> (at % 64) == 0);
        words_[at / 64] |= value << (at % 64);
        words_[at / 64 + 1] = (value >> 1) >> (63 - at % 64);
    }

    std::vector<std::uint64_t> words_;
    std::uint64_t size_;
};

}  // namespace chromawalk::bits
