#pragma once

#include "chromawalk/mpi/index/build/graph/node_order.hpp"
#include "chromawalk/mpi/store/shared_file.hpp"

namespace chromawalk::mpi {

/// Collective. Each rank writes the rows that start in its node range: their starts, their labels and, if
/// asked, where their last outgoing edges lead. Returns the number of rows.
[[nodiscard]] std::uint64_t write_rows(Job& job, NodeOrder& nodes, const io::IndexContent& content,
                                       bool with_last, SharedFile& file);

}  // namespace chromawalk::mpi
