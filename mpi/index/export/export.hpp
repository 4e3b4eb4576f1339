#pragma once

#include <optional>
#include <string>

#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

struct ExportOptions {
    std::string index;
    std::optional<std::string> label;
    bool as_gfa = false;
    std::string output;
};

/// On one rank, within the job's memory.
void export_index(Job& job, const ExportOptions& options);

}  // namespace chromawalk::mpi
