#pragma once

#include "chromawalk/io/index/input.hpp"
#include "chromawalk/io/index/layout.hpp"
#include "chromawalk/mpi/store/shared_file.hpp"

namespace chromawalk::mpi {

/// Collective. From the inputs to the paths, the rows and each row's labels. What it writes depends on the
/// (k-mer, label) pairs and the order of the labels alone.
void build_graph(Job& job, const io::Inputs& inputs, kmer::KmerSpec spec, bool complete,
                 const io::IndexOptions& options, SharedFile& file);

}  // namespace chromawalk::mpi
