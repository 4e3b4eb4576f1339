#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "chromawalk/core/range.hpp"

namespace chromawalk::cohort {

/// A value for each pair of samples, row after row.
template <class T>
class SquareMatrix {
public:
    SquareMatrix() = default;
    explicit SquareMatrix(std::size_t size) : size_(size), lines_(divide_up(bytes_for(size), sizeof(Line))) {}

    [[nodiscard]] static std::size_t bytes_for(std::size_t size) { return size * size * sizeof(T); }

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] std::span<T> operator[](std::size_t row) { return values().subspan(row * size_, size_); }
    [[nodiscard]] std::span<const T> operator[](std::size_t row) const {
        return values().subspan(row * size_, size_);
    }
    [[nodiscard]] std::span<T> values() { return {reinterpret_cast<T*>(lines_.data()), size_ * size_}; }
    [[nodiscard]] std::span<const T> values() const {
        return {reinterpret_cast<const T*>(lines_.data()), size_ * size_};
    }

private:
    // Vectorised loops split at aligned addresses, so only equal alignment gives equal rounding.
    struct alignas(64) Line : std::array<T, 64 / sizeof(T)> {};

    std::size_t size_ = 0;
    std::vector<Line> lines_;
};

}  // namespace chromawalk::cohort
