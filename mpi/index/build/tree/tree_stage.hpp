#pragma once

#include "chromawalk/core/annotation/linkage.hpp"
#include "chromawalk/mpi/index/build/tree/panel_pieces.hpp"

namespace chromawalk::mpi {

/// Collective. Builds each panel's Multi-BRWT: its subtrees on separate ranks, which then send them to the
/// panel's owner to be joined. Nodes are relaxed up to `max_arity` on the way up.
void build_trees(Job& job, const RowFile& rows, const annotation::Linkage& linkage, std::uint32_t max_arity,
                 PanelPieces& out);

}  // namespace chromawalk::mpi
