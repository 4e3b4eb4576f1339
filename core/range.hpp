#pragma once

#include <cstdint>

namespace chromawalk {

__extension__ using Uint128 = unsigned __int128;

[[nodiscard]] constexpr std::uint64_t divide_up(std::uint64_t value, std::uint64_t divisor) {
    return value / divisor + (value % divisor != 0 ? 1 : 0);
}

/// The numbers from `begin` up to, but without, `end`.
struct Range {
    std::uint64_t begin = 0;
    std::uint64_t end = 0;

    [[nodiscard]] constexpr std::uint64_t size() const { return end - begin; }
    [[nodiscard]] constexpr bool empty() const { return end == begin; }
    [[nodiscard]] constexpr bool contains(std::uint64_t value) const { return value - begin < size(); }

    /// The numbers that both have; perhaps none.
    [[nodiscard]] constexpr Range overlap(Range other) const {
        const std::uint64_t first = begin < other.begin ? other.begin : begin;
        const std::uint64_t last = end < other.end ? end : other.end;
        return {first, last < first ? first : last};
    }

    /// One of `parts` consecutive pieces whose sizes differ by at most one.
    [[nodiscard]] constexpr Range part(std::uint64_t index, std::uint64_t parts) const {
        const auto bound = [&](std::uint64_t i) {
            return begin + static_cast<std::uint64_t>((Uint128{size()} * i + parts - 1) / parts);
        };
        return {bound(index), bound(index + 1)};
    }

    /// The index of the `part` that contains `value`.
    [[nodiscard]] constexpr std::uint64_t part_of(std::uint64_t value, std::uint64_t parts) const {
        return static_cast<std::uint64_t>(Uint128{value - begin} * parts / size());
    }

    /// One of the consecutive pieces of `length` numbers; the last may be shorter.
    [[nodiscard]] constexpr Range block(std::uint64_t index, std::uint64_t length) const {
        const std::uint64_t first = begin + index * length;
        return {first, end - first < length ? end : first + length};
    }

    /// Calls `visit(piece)` for its pieces between the multiples of `length`.
    template <class Visit>
    constexpr void for_each_within(std::uint64_t length, Visit visit) const {
        for (std::uint64_t first = begin, next = 0; first < end; first = next) {
            next = (first / length + 1) * length;
            visit(Range{first, next < end ? next : end});
        }
    }

    /// The first number for which `reached` holds, or `end`. It must hold for all numbers after that.
    template <class Reached>
    [[nodiscard]] constexpr std::uint64_t first_where(Reached reached) const {
        Range left = *this;
        while (!left.empty()) {
            const std::uint64_t middle = left.begin + left.size() / 2;
            left = reached(middle) ? Range{left.begin, middle} : Range{middle + 1, left.end};
        }
        return left.begin;
    }

    friend constexpr bool operator==(Range, Range) = default;
};

}  // namespace chromawalk
