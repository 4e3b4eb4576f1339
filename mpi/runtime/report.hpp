#pragma once

#include <string>

#include "chromawalk/io/store/dataset.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

/// What `--report` writes: the version, the layout, the `options` and the cost of each stage so far.
[[nodiscard]] std::string report_as_json(const Job& job, const io::Attributes& options);

}  // namespace chromawalk::mpi
