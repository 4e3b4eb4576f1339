#pragma once

#include <cmath>
#include <cstdint>

#include "chromawalk/core/range.hpp"

namespace chromawalk::index {

/// A decimal between 0 and 1, exact to 18 places: 7 of 10 reaches 0.7, which in binary it might miss.
class Fraction {
public:
    explicit Fraction(long double value) : parts_(static_cast<std::uint64_t>(std::llround(value * whole))) {}

    /// The least count that is at least this fraction of `total`.
    [[nodiscard]] std::uint64_t of(std::uint64_t total) const {
        return static_cast<std::uint64_t>((Uint128{parts_} * total + whole - 1) / whole);
    }

    /// The greatest count that is at most this fraction of `total`.
    [[nodiscard]] std::uint64_t floor_of(std::uint64_t total) const {
        return static_cast<std::uint64_t>(Uint128{parts_} * total / whole);
    }

    [[nodiscard]] bool is_reached(std::uint64_t count, std::uint64_t total) const {
        return Uint128{count} * whole >= Uint128{parts_} * total;
    }

private:
    static constexpr std::uint64_t whole = 1'000'000'000'000'000'000;

    std::uint64_t parts_;
};

}  // namespace chromawalk::index
