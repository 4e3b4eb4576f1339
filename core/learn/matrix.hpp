#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/learn/floats.hpp"
#include "chromawalk/core/range.hpp"

namespace chromawalk::learn {

/// Rows of reals, each padded to whole registers.
/// Invariant: the padding is zero, so that kernels need not know where a row ends.
class Matrix {
public:
    Matrix() = default;
    Matrix(std::size_t rows, std::size_t columns) { reset(rows, columns); }

    /// All zeros, in the memory at hand if it suffices.
    void reset(std::size_t rows, std::size_t columns) {
        rows_ = rows;
        columns_ = columns;
        width_ = divide_up(columns, lanes);
        blocks_.assign(rows * width_, Floats{});
    }

    /// For a caller that will write every value: what a matrix of this shape holds already is left.
    void reshape(std::size_t rows, std::size_t columns) {
        if (rows != rows_ || columns != columns_) reset(rows, columns);
    }

    /// Of zeros.
    std::span<float> add_row() {
        blocks_.resize(blocks_.size() + width_);
        return (*this)[rows_++];
    }

    [[nodiscard]] std::size_t rows() const { return rows_; }
    [[nodiscard]] std::size_t columns() const { return columns_; }

    /// The registers in a row.
    [[nodiscard]] std::size_t width() const { return width_; }

    [[nodiscard]] Floats* blocks(std::size_t row) { return blocks_.data() + row * width_; }
    [[nodiscard]] const Floats* blocks(std::size_t row) const { return blocks_.data() + row * width_; }

    [[nodiscard]] std::span<float> operator[](std::size_t row) {
        return {reinterpret_cast<float*>(blocks(row)), columns_};
    }
    [[nodiscard]] std::span<const float> operator[](std::size_t row) const {
        return {reinterpret_cast<const float*>(blocks(row)), columns_};
    }

    /// Everything, padding included.
    [[nodiscard]] std::span<float> padded() { return {(*this)[0].data(), lanes * blocks_.size()}; }
    [[nodiscard]] std::span<const float> padded() const {
        return {(*this)[0].data(), lanes * blocks_.size()};
    }

    /// The rows with the given numbers.
    template <class Numbers>
    [[nodiscard]] Matrix select(const Numbers& numbers) const {
        Matrix chosen(numbers.size(), columns_);
        for (std::size_t row = 0; row < numbers.size(); ++row) {
            std::copy_n(blocks(numbers[row]), width_, chosen.blocks(row));
        }
        return chosen;
    }

    void prefetch(std::size_t row) const {
        for (std::size_t block = 0; block < width_; block += 64 / sizeof(Floats)) {
            prefetch_line(blocks(row) + block);
        }
    }

private:
    std::size_t rows_ = 0;
    std::size_t columns_ = 0;
    std::size_t width_ = 0;
    std::vector<Floats> blocks_;
};

[[nodiscard]] inline float dot(const Floats* first, const Floats* second, std::size_t width) {
    Floats sum{};
    for (std::size_t block = 0; block < width; ++block) sum += first[block] * second[block];
    return total(sum);
}

inline void add_scaled(Floats* sum, float factor, const Floats* row, std::size_t width) {
    for (std::size_t block = 0; block < width; ++block) sum[block] += factor * row[block];
}

[[nodiscard]] inline double root_mean_square(const Matrix& matrix) {
    double squares = 0;
    for (const float value : matrix.padded()) squares += double{value} * value;
    return squares == 0 ? 0 : std::sqrt(squares / static_cast<double>(matrix.rows() * matrix.columns()));
}

/// Scales a matrix so that the root mean square of its values is `size`, unless they are all zero.
[[nodiscard]] inline Matrix scaled_to(Matrix matrix, double size) {
    const double before = root_mean_square(matrix);
    if (before == 0) return matrix;
    for (float& value : matrix.padded()) value = static_cast<float>(value / before * size);
    return matrix;
}

}  // namespace chromawalk::learn
