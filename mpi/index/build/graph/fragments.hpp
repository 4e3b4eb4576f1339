#pragma once

#include "chromawalk/mpi/index/build/graph/batches.hpp"

namespace chromawalk::mpi {

/// Collective. Sends the super-k-mers of the batches and of the indexes among the inputs to the owners of
/// their groups, compacts each group, and commits that in steps. Returns the blocks of the Compactors.
[[nodiscard]] BlockFiles find_fragments(Job& job, WorkDir& work, const io::Inputs& inputs,
                                        const Batches& batches, const GraphOptions& options);

}  // namespace chromawalk::mpi
