#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/graph/pair_space.hpp"
#include "chromawalk/core/learn/degrees.hpp"
#include "chromawalk/core/learn/random.hpp"

namespace chromawalk::learn {

using graph::PairSpace;

/// How the ends of a negative pair are drawn: evenly, or as often as they are ends of the positive pairs.
enum class Negatives : std::uint8_t { uniform, degree };

/// Matches edges with pairs that are no edge of a graph. Each comes from its edge's block of the space, so
/// that the types or sides of a pair say nothing about which of the two it is.
class NonEdgeSampler {
public:
    /// `space` contains the edges of `graph`, and those contain `edges`. The first two must outlive this.
    /// Throws if none of `edges` can be matched.
    NonEdgeSampler(const Graph& graph, const PairSpace& space, std::span<const Edge> edges, Negatives law);

    /// The edges, less those of blocks in which every pair is an edge.
    [[nodiscard]] std::span<const Edge> positives() const { return positives_; }

    /// For one of positives(). Throws if nearly all pairs of its block are edges.
    [[nodiscard]] Edge draw(Edge positive, Random& random) const;

private:
    [[nodiscard]] Edge draw_evenly(std::size_t block, Random& random) const;
    [[nodiscard]] Edge draw_by_degree(std::size_t block, Random& random) const;

    const Graph& graph_;
    const PairSpace& space_;
    Negatives law_;
    std::vector<Edge> positives_;  // by block, each with its source in the block's source group
    std::vector<Range> of_block_;  // places in positives_
};

}  // namespace chromawalk::learn
