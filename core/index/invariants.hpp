#pragma once

#include <cstdint>
#include <span>

#include "chromawalk/core/index/index.hpp"
#include "chromawalk/core/kmer/digest.hpp"
#include "chromawalk/core/kmer/hit.hpp"

// Each throws an Inconsistent that names the first fault. That paths and rows ascend is checked as they are
// loaded.
namespace chromawalk::index {

/// That the entries of some buckets point into the text.
void check_buckets(const kmer::Graph& graph, Range buckets);

/// That the rows of some nodes have labels, and lie on one path each. Adds their k-mers to their labels'
/// `tallies`, and returns how many have a label.
[[nodiscard]] std::uint64_t check_rows(const Index& index, Range nodes, std::span<kmer::Tally> tallies);

/// That each k-mer of a piece of a path, whose first node is `first`, is found at its node and nowhere else.
/// `hits` are all that a look-up of `letters` gives.
void check_hits(std::string_view letters, unsigned k, kmer::NodeId first, std::span<const kmer::Hit> hits);

}  // namespace chromawalk::index
