#pragma once

#include <cassert>
#include <cstdint>
#include <memory>

#include "chromawalk/core/bits/bit_string.hpp"
#include "chromawalk/core/cache_line.hpp"

namespace chromawalk::bits {

/// A fixed sdsl bit vector with constant-time rank and select. Unlike sdsl's own supports, it may be moved.
class BitVector {
public:
    explicit BitVector(const BitString& bits = BitString());

    /// About the memory of one, half of whose bits are zeros.
    [[nodiscard]] static std::uint64_t bytes_for(std::uint64_t bits) { return bits / 16 * 3; }

    /// Selecting starts from a sample. sdsl's select takes less memory, but reads from more arrays.
    static constexpr std::uint64_t zeros_per_sample = 128;

    [[nodiscard]] std::uint64_t size() const { return size_; }
    [[nodiscard]] std::uint64_t ones() const { return rank(size_); }
    [[nodiscard]] std::uint64_t word(std::uint64_t index) const { return words_[index]; }
    [[nodiscard]] bool operator[](std::uint64_t at) const {
        assert(at < size_);
        return ((words_[at / 64] >> (at % 64)) & 1) != 0;
    }

    /// The 64 bits from `at` < size() on.
    [[nodiscard]] std::uint64_t read(std::uint64_t at) const {
        return (words_[at / 64] >> (at % 64)) | ((words_[at / 64 + 1] << 1) << (63 - at % 64));
    }

    /// The ones before `at` <= size().
    [[nodiscard]] std::uint64_t rank(std::uint64_t at) const;

    /// The position of the zero that has `zeros` zeros before it.
    [[nodiscard]] std::uint64_t select_zero(std::uint64_t zeros) const;

    /// For select_zero(`zeros`), which is expected `near` a position.
    void prefetch_zero(std::uint64_t zeros, std::uint64_t near) const {
        prefetch_line(&samples_[zeros / zeros_per_sample]);
        prefetch_line(&words_[near / 64]);
    }

    /// The first one at or after `at`. There must be one.
    [[nodiscard]] std::uint64_t next_one(std::uint64_t at) const {
        assert(rank(at) < ones());
        return next(at, 0);
    }

    /// The first zero at or after `at`. There must be one.
    [[nodiscard]] std::uint64_t next_zero(std::uint64_t at) const { return next(at, ~std::uint64_t{0}); }

    /// The last one before `at`. There must be one.
    [[nodiscard]] std::uint64_t previous_one(std::uint64_t at) const {
        assert(rank(at) > 0);
        std::uint64_t index = (at - 1) / 64;
        std::uint64_t ones = words_[index] & low_mask((at - 1) % 64 + 1);
        while (ones == 0) ones = words_[--index];
        return 64 * index + 63 - std::countl_zero(ones);
    }

    /// The position after the `count`-th zero from `at` on; `count` >= 1 zeros must follow.
    [[nodiscard]] std::uint64_t skip_zeros(std::uint64_t at, std::uint64_t count) const;

private:
    struct Supports;

    [[nodiscard]] std::uint64_t next(std::uint64_t at, std::uint64_t flip) const {
        std::uint64_t index = at / 64;
        std::uint64_t ones = (words_[index] ^ flip) & (~std::uint64_t{0} << (at % 64));
        while (ones == 0) ones = words_[++index] ^ flip;
        return 64 * index + trailing_zeros(ones);
    }

    std::shared_ptr<const Supports> supports_;
    const std::uint64_t* words_;
    const std::uint64_t* samples_;
    std::uint64_t size_;
};

}  // namespace chromawalk::bits
