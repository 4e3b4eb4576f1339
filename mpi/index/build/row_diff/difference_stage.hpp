#pragma once

#include "chromawalk/mpi/index/build/row_file.hpp"

namespace chromawalk::mpi {

/// Collective. Writes each row's difference from its successor, or an anchor's labels, as a RowFile.
/// A row is first sent to those of its predecessors that lie in other blocks.
void find_differences(Job& job, const RowFile& rows, const io::StoreReader& successors, SharedFile& file);

}  // namespace chromawalk::mpi
