#pragma once

#include <cstdint>
#include <span>

#include "chromawalk/core/index/index.hpp"
#include "chromawalk/core/kmer/digest.hpp"

// Each throws Inconsistent at the first fault.
namespace chromawalk::index {

/// Every path has a k-mer and every row a node, and the dictionary points into the text.
void check_layout(const Index& index);

/// Rows decode within their limit of steps, have labels and stay on one path, and looking up each k-mer on
/// its own gives its node. Adds the k-mers to their labels' `tallies`, and returns how many have a label.
std::uint64_t check_nodes(const Index& index, Range nodes, std::span<kmer::Tally> tallies);

}  // namespace chromawalk::index
