#pragma once

#include "chromawalk/io/index/input.hpp"
#include "chromawalk/mpi/index/build/graph/batches.hpp"
#include "chromawalk/mpi/store/work_dir.hpp"

namespace chromawalk::mpi {

[[nodiscard]] GraphLimits within_memory(const Job& job, GraphLimits limits);

/// Collective. From the batches and the indexes to the paths, the rows and each row's labels, by way of steps
/// in `work`. What it writes depends on the (k-mer, label) pairs and the order of the labels alone.
void build_graph(Job& job, WorkDir& work, const io::Inputs& inputs, const Batches& batches,
                 GraphOptions options, SharedFile& file);

}  // namespace chromawalk::mpi
