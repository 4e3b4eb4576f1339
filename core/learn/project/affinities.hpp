#pragma once

#include <cstdint>
#include <vector>

#include "chromawalk/core/learn/matrix.hpp"
#include "chromawalk/core/workers.hpp"

namespace chromawalk::learn {

struct Affinity {
    std::uint32_t point;
    float value;
};

/// For each point, ascending by the other point.
using Affinities = std::vector<std::vector<Affinity>>;

/// The joint chances of t-SNE, which are symmetric and sum to 1. Each point has a Gaussian of the given
/// `perplexity` over its 3 × `perplexity` nearest others. Those are exact, so time grows with points².
[[nodiscard]] Affinities find_affinities(const Matrix& points, double perplexity, const Workers& workers);

}  // namespace chromawalk::learn
