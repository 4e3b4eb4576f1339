#pragma once

#include "chromawalk/io/index/index_file.hpp"
#include "chromawalk/io/index/input.hpp"
#include "chromawalk/mpi/index/build/graph/batches.hpp"
#include "chromawalk/mpi/index/build/layers/node_finder.hpp"

namespace chromawalk::mpi {

/// What the layers of an index are made from.
struct LayerSources {
    const io::Inputs& inputs;  // the indexes come first, and have the layer
    const Batches& batches;
    const io::IndexFile& built;  // the new index, as yet without layers
    NodeFinder& finder;
};

}  // namespace chromawalk::mpi
