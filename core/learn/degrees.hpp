#pragma once

#include <cstdint>
#include <vector>

#include "chromawalk/core/graph/graph.hpp"
#include "chromawalk/core/walk/alias_table.hpp"

namespace chromawalk::learn {

using graph::Edge;
using graph::Graph;
using graph::Node;

/// How many edges touch each node, whichever way they point.
[[nodiscard]] std::vector<std::uint32_t> degrees_of(const Graph& graph);

/// Throws unless an edge joins two nodes.
void require_edges(const Graph& graph);

/// Draws nodes in proportion to their degree to the power of 3/4, which is word2vec's law for negatives.
class DegreeSampler {
public:
    /// `graph` must have an edge.
    explicit DegreeSampler(const Graph& graph);

    [[nodiscard]] Node draw(std::uint64_t random) const {
        const Uint128 product = Uint128{random} * slots_.size();
        const auto own = static_cast<Node>(product >> 64);
        return static_cast<std::uint32_t>(product >> 32) < slots_[own].threshold ? own : slots_[own].alias;
    }

private:
    std::vector<walk::AliasSlot> slots_;
};

}  // namespace chromawalk::learn
