#pragma once

#include "chromawalk/io/index/gather_inputs.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

/// Collective. The root reads the tables of `request`. All ranks and threads look up the cells of its list
/// and inspect the files, since on a parallel file system each takes a round trip or more. Sets memory aside
/// for the references of CRAM files.
[[nodiscard]] io::Inputs share_inputs(Job& job, const io::InputRequest& request, kmer::KmerSpec spec);

}  // namespace chromawalk::mpi
