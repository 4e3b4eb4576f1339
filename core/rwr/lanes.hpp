#pragma once

#include <cstddef>
#include <cstdint>

namespace chromawalk::rwr {

/// How many walks advance together: their values at one node fill one cache line.
inline constexpr std::size_t lane_count = 8;

/// Bit i stands for lane i.
using LaneMask = std::uint8_t;

/// One real number for each walk of a block. In halves, as GCC keeps wider vectors on the stack.
struct alignas(64) Lanes {
    using Half = double __attribute__((vector_size(32)));

    Half low{};
    Half high{};

    [[nodiscard]] double operator[](std::size_t lane) const { return lane < 4 ? low[lane] : high[lane - 4]; }
    void set(std::size_t lane, double value) {
        Half& half = lane < 4 ? low : high;  // Named, or GCC 12 with UBSan writes to a copy.
        half[lane % 4] = value;
    }

    Lanes& operator+=(const Lanes& other) { return *this = *this + other; }
    friend Lanes operator+(const Lanes& a, const Lanes& b) { return {a.low + b.low, a.high + b.high}; }
    friend Lanes operator*(const Lanes& a, const Lanes& b) { return {a.low * b.low, a.high * b.high}; }
    friend Lanes operator*(const Lanes& a, double factor) { return {a.low * factor, a.high * factor}; }

    friend Lanes distance(const Lanes& a, const Lanes& b) {
        return {a.low > b.low ? a.low - b.low : b.low - a.low,
                a.high > b.high ? a.high - b.high : b.high - a.high};
    }

    friend Lanes min(const Lanes& a, const Lanes& b) {
        return {a.low < b.low ? a.low : b.low, a.high < b.high ? a.high : b.high};
    }

    /// `dividend` over each value that is not 0, and 0 elsewhere.
    [[nodiscard]] Lanes dividing(double dividend) const {
        return {low > 0 ? dividend / low : Half{}, high > 0 ? dividend / high : Half{}};
    }

    /// These values where `test` is 0, and 0 elsewhere.
    [[nodiscard]] Lanes where_zero(const Lanes& test) const {
        return {test.low > 0 ? Half{} : low, test.high > 0 ? Half{} : high};
    }
};

}  // namespace chromawalk::rwr
