#include "chromawalk/core/annotation/row_sampler.hpp"

#include <algorithm>
#include <cmath>

namespace chromawalk::annotation {

RowSampler::RowSampler(std::uint64_t rows, const Histogram& bits, std::uint64_t most_rows,
                       std::uint64_t most_bits, std::uint64_t seed)
    : seed_(seed) {
    const double most_chance =
        rows <= most_rows ? 1 : static_cast<double>(most_rows) / static_cast<double>(rows);
    for (double scale = 1 << 16;; scale *= 0.98) {
        std::uint64_t expected = 0;  // whole, so that no CPU rounds the sum in its own way
        for (unsigned size_class = 0; size_class < chances_.size(); ++size_class) {
            chances_[size_class] =
                std::min(most_chance, scale / std::sqrt(std::ldexp(1.0, static_cast<int>(size_class))));
            expected +=
                static_cast<std::uint64_t>(chances_[size_class] * static_cast<double>(bits[size_class]));
        }
        if (expected <= most_bits) return;
    }
}

}  // namespace chromawalk::annotation
