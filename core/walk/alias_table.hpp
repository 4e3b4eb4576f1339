#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/graph/edges.hpp"

// Walker's alias method draws from any law in constant time: a slot at random, then one of its two nodes.
namespace chromawalk::walk {

/// A slot keeps threshold / 2^32 of the draws that fall on it, and leaves the rest to the node `alias`.
struct AliasSlot {
    std::uint32_t threshold;
    graph::Node alias;
};

/// Gives slot i to nodes[i], with a chance in proportion to shares[i]. `total` is their sum, and is positive.
/// `shares` and `scratch` are used up.
void fill_alias_table(std::span<const graph::Node> nodes, std::span<double> shares, double total,
                      std::span<AliasSlot> slots, std::vector<std::uint32_t>& scratch);

}  // namespace chromawalk::walk
