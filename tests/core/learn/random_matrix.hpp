#pragma once

#include "chromawalk/core/learn/matrix.hpp"
#include "chromawalk/core/learn/random.hpp"

namespace chromawalk::test {

inline learn::Matrix random_matrix(std::size_t rows, std::size_t columns, std::uint64_t seed,
                                   float limit = 1) {
    learn::Matrix matrix(rows, columns);
    learn::Random random(seed, 0);
    for (std::size_t row = 0; row < rows; ++row) random.fill(matrix[row], limit);
    return matrix;
}

inline std::vector<float> values_of(const learn::Matrix& matrix) {
    return {matrix.padded().begin(), matrix.padded().end()};
}

}  // namespace chromawalk::test
