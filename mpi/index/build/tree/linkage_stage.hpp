#pragma once

#include "chromawalk/io/index/layout.hpp"
#include "chromawalk/mpi/index/build/row_file.hpp"

namespace chromawalk::mpi {

/// Collective. Clusters the columns by greedy pairwise matching on sampled rows. Each rank samples its share
/// of the rows, and in every round finds the partners of its share of the columns.
void find_linkage(Job& job, const RowFile& rows, const io::IndexOptions& options, SharedFile& file);

}  // namespace chromawalk::mpi
