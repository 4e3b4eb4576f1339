#pragma once

#include <cstdint>
#include <limits>
#include <string>

#include "chromawalk/core/graph/graph.hpp"
#include "chromawalk/core/hash.hpp"

namespace chromawalk::walk {

using graph::Arc;
using graph::no_node;
using graph::Node;

/// Which walks to take. On a graph of n nodes, walk i starts at node i mod n, and depends on nothing but the
/// graph, the plan and i.
struct Plan {
    static constexpr unsigned max_length = 1U << 24;
    static constexpr double max_bias = 1e100;

    unsigned length = 128;  ///< In nodes, from 1 to max_length.
    unsigned walks_per_node = 1;
    double p = 1;  ///< A step back weighs 1/p. Both p and q lie between 1/max_bias and max_bias.
    double q = 1;  ///< A step to a node that the previous one has no arc to weighs 1/q.

    /// At a node with more neighbours, each step chooses within a fresh sample of this many. At least 1.
    unsigned max_neighbours = std::numeric_limits<unsigned>::max();
    std::uint64_t seed = 1;

    [[nodiscard]] std::uint64_t walks(Node nodes) const { return std::uint64_t{nodes} * walks_per_node; }
};

/// The options that ask for `plan`, but for its seed.
[[nodiscard]] std::string spell_options(const Plan& plan);

/// The counter-based random numbers of one walk: any rank can draw any of them, in any order.
class CounterRng {
public:
    CounterRng() = default;
    CounterRng(std::uint64_t seed, std::uint64_t walk) : key_(mix(walk, seed)) {}

    /// `draw` is below 2^40.
    [[nodiscard]] std::uint64_t bits(std::uint64_t step, std::uint64_t draw) const {
        return mix(key_ + ((step << 40) + draw) * 0x9e3779b97f4a7c15);
    }

    /// In [0, 1).
    [[nodiscard]] double fraction(std::uint64_t step, std::uint64_t draw) const {
        return static_cast<double>(static_cast<std::int64_t>(bits(step, draw) >> 11)) * 0x1p-53;
    }

private:
    std::uint64_t key_ = 0;
};

/// All that a walk needs to go on, on any rank.
struct Walker {
    CounterRng rng;
    Node at = no_node;
    Node previous = no_node;
    std::uint32_t previous_degree = 0;
    std::uint32_t step = 1;   ///< The place in the walk of the node to be chosen.
    std::uint32_t trial = 0;  ///< How many proposals for that place have been rejected.
    std::uint32_t row = 0;    ///< The caller's number for the walk.

    /// `degree` is that of the node left.
    void move_to(Node next, std::uint64_t degree) {
        *this = {rng, next, at, static_cast<std::uint32_t>(degree), step + 1, 0, row};
    }
};

}  // namespace chromawalk::walk
