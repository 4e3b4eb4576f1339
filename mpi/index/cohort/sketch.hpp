#pragma once

#include "chromawalk/core/cohort/sketch.hpp"
#include "chromawalk/io/index/index_file.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

/// Collective. One sweep draws the rows, and the ranks share their decoding.
[[nodiscard]] cohort::Sketch sketch_labels(Job& job, const io::IndexFile& file);

}  // namespace chromawalk::mpi
