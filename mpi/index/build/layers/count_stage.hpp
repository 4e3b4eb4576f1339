#pragma once

#include "chromawalk/core/counts/tile.hpp"
#include "chromawalk/mpi/index/build/layers/sources.hpp"

namespace chromawalk::mpi {

/// Collective. Adds up how often the sources have each (k-mer, label) pair of the index. Counts that an index
/// has approximated already are not approximated again, so errors never add up.
void build_counts(Job& job, const LayerSources& sources, counts::Tolerance tolerance, SharedFile& file);

}  // namespace chromawalk::mpi
