#pragma once

#include "chromawalk/mpi/index/build/layers/sources.hpp"

namespace chromawalk::mpi {

/// Collective. Stores the records of all sources, in input order, with their ways through the graph.
void build_coordinates(Job& job, const LayerSources& sources, SharedFile& file);

}  // namespace chromawalk::mpi
