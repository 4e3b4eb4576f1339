#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/learn/degrees.hpp"
#include "chromawalk/core/learn/random.hpp"

namespace chromawalk::learn {

/// How the ends of a negative pair are drawn: evenly, or as often as they are ends of the positive pairs.
enum class Negatives : std::uint8_t { uniform, degree };

/// Draws pairs of distinct nodes that are no edge of a graph. Both arguments must outlive it.
class NonEdgeSampler {
public:
    NonEdgeSampler(const Graph& graph, std::span<const Edge> positives, Negatives law)
        : graph_(graph), positives_(positives), law_(law) {}

    /// Throws if nearly all pairs that it could draw are edges.
    [[nodiscard]] Edge draw(Random& random) const;

private:
    [[nodiscard]] Node draw_end(Node Edge::*end, Random& random) const;

    const Graph& graph_;
    std::span<const Edge> positives_;
    Negatives law_;
};

}  // namespace chromawalk::learn
