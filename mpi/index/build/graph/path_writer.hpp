#pragma once

#include <vector>

#include "chromawalk/core/kmer/digest.hpp"
#include "chromawalk/io/index/layout.hpp"
#include "chromawalk/mpi/index/build/graph/node_order.hpp"

namespace chromawalk::mpi {

/// Collective. Each rank spells its range of nodes, and writes the rows that start there. Sets the k-mers,
/// paths and rows of `content`, and returns each label's tally.
[[nodiscard]] std::vector<kmer::Tally> write_paths(Job& job, NodeOrder& order, bool with_last_edges,
                                                   io::IndexContent& content, SharedFile& file);

}  // namespace chromawalk::mpi
