#pragma once

#include "chromawalk/mpi/index/build/build.hpp"
#include "chromawalk/mpi/store/work_dir.hpp"

namespace chromawalk::mpi {

/// Collective. Runs the stages that `work` does not hold complete, and writes the index.
[[nodiscard]] io::IndexContent run_stages(Job& job, const BuildOptions& options, const io::Inputs& inputs,
                                          WorkDir& work);

}  // namespace chromawalk::mpi
