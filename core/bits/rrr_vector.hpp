#pragma once

#include <cstdint>
#include <memory>

#include "chromawalk/core/bits/bit_string.hpp"

namespace chromawalk::bits {

/// sdsl's RRR bit vector with blocks of 63 bits.
class RrrVector {
public:
    /// The vector of `bits`, in the form that sdsl stores.
    [[nodiscard]] static BitString encode(const BitString& bits);

    /// sdsl trusts `code`, so its checksum must have been verified.
    explicit RrrVector(const BitString& code);

    [[nodiscard]] std::uint64_t size() const;
    [[nodiscard]] bool operator[](std::uint64_t at) const;
    [[nodiscard]] std::uint64_t rank(std::uint64_t at) const;

    /// The position of the one that has `ones` ones before it.
    [[nodiscard]] std::uint64_t select_one(std::uint64_t ones) const;

private:
    struct Vector;

    std::shared_ptr<const Vector> vector_;
};

}  // namespace chromawalk::bits
