#pragma once

#include "chromawalk/mpi/index/build/graph/node_order.hpp"
#include "chromawalk/mpi/store/shared_file.hpp"

namespace chromawalk::mpi {

/// Collective. Each rank spells its node range. Returns the number of paths.
[[nodiscard]] std::uint64_t write_paths(Job& job, NodeOrder& nodes, io::IndexContent content,
                                        SharedFile& file);

}  // namespace chromawalk::mpi
