#pragma once

#include <cstdint>

#include "chromawalk/io/index/layout.hpp"
#include "chromawalk/mpi/index/build/row_file.hpp"

namespace chromawalk::mpi {

/// An entry of work::block_sizes: how many entries of `succ` and of `pred` a block of rows has.
struct BlockSize {
    std::uint64_t succ = 0;
    std::uint64_t pred = 0;
};

/// Collective. Chooses each row's successor, and streams these datasets into `file`, block by block:
///
///     anchors         a bit for each row
///     succ            the successor of each row that is no anchor
///     pred            for each row, the rows whose successor it is, ascending
///     pred_boundary   for each row, a 0 for each of those and then a 1
///
/// It adds the turns and targets, which stand for `succ` in an index.
void find_successors(Job& job, const io::StoreReader& graph, const RowFile& rows,
                     const io::IndexOptions& options, SharedFile& file);

}  // namespace chromawalk::mpi
