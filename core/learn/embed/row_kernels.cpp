#include "chromawalk/core/learn/embed/row_kernels.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "chromawalk/core/range.hpp"

namespace chromawalk::learn {
namespace {

/// Of the processor's 16 registers, one holds the factor and one may be needed for a product.
constexpr std::size_t most_sums = 14;

/// add_rows on `Count` registers from `first` on, which stay in the processor while all sources are added.
template <std::size_t Count>
CHROMAWALK_LOCK_FREE void add_stretch(std::span<Floats* const> targets, Factors factors,
                                      std::span<Floats* const> sources, std::size_t first) {
    for (std::size_t i = 0; i < targets.size(); ++i) {
        Floats* target = targets[i] + first;
        Floats sums[Count];
#pragma GCC unroll 14
        for (std::size_t block = 0; block < Count; ++block) sums[block] = target[block];
        for (std::size_t j = 0; j < sources.size(); ++j) {
            const Floats factor = splat(factors.values[i * factors.target_step + j * factors.source_step]);
            const Floats* source = sources[j] + first;
#pragma GCC unroll 14
            for (std::size_t block = 0; block < Count; ++block) sums[block] += factor * source[block];
        }
#pragma GCC unroll 14
        for (std::size_t block = 0; block < Count; ++block) target[block] = sums[block];
    }
}

template <std::size_t... Index>
constexpr auto stretch_kernels(std::index_sequence<Index...>) {
    return std::array{&add_stretch<Index + 1>...};
}

}  // namespace

CHROMAWALK_LOCK_FREE void dot_rows(std::span<Floats* const> left, std::span<Floats* const> right,
                                   std::size_t width, float* products) {
    constexpr std::size_t half = lanes / 2;
    for (std::size_t i = 0; i < left.size(); i += 2) {
        for (std::size_t j = 0; j < right.size(); j += half) {
            std::array<Floats, lanes> sums{};
            for (std::size_t block = 0; block < width; ++block) {
                const Floats upper = left[i][block];
                const Floats lower = left[i + 1][block];
#pragma GCC unroll 4
                for (std::size_t k = 0; k < half; ++k) {
                    const Floats other = right[j + k][block];
                    sums[k] += upper * other;
                    sums[half + k] += lower * other;
                }
            }
            const Floats tile = totals(sums);
            const auto* values = reinterpret_cast<const float*>(&tile);
            std::memcpy(products + i * right.size() + j, values, sizeof tile / 2);
            std::memcpy(products + (i + 1) * right.size() + j, values + half, sizeof tile / 2);
        }
    }
}

void add_rows(std::span<Floats* const> targets, Factors factors, std::span<Floats* const> sources,
              std::size_t width) {
    static constexpr auto kernels = stretch_kernels(std::make_index_sequence<most_sums>());
    for (std::size_t first = 0, left = divide_up(width, most_sums); left > 0; --left) {
        const std::size_t count = left == 1 ? width - first : (width - first) / left;
        kernels[count - 1](targets, factors, sources, first);
        first += count;
    }
}

}  // namespace chromawalk::learn
