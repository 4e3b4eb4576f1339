#pragma once

#include <span>

#include "chromawalk/core/compaction/super_kmers.hpp"
#include "chromawalk/mpi/index/build/graph/batches.hpp"

// Batches and indexes are both texts along which labels come and go. Here each rank cuts its share of them
// into super-k-mers, with a splitter for each worker.
namespace chromawalk::mpi {

using Splitters = std::span<compaction::SuperKmerSplitter>;

void split_batches(Job& job, const Batches& batches, const GraphOptions& options, Splitters splitters);

void split_indexes(Job& job, const io::Inputs& inputs, const Labels& labels, Splitters splitters);

}  // namespace chromawalk::mpi
