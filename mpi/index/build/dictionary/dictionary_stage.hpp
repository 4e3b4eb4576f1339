#pragma once

#include "chromawalk/mpi/store/shared_file.hpp"

namespace chromawalk::mpi {

/// Collective. Ranks scan their share of the text for minimizers, and send each to the owner of its bucket.
void build_dictionary(Job& job, const io::StoreReader& graph, SharedFile& file);

}  // namespace chromawalk::mpi
