#pragma once

#include <string>

#include "chromawalk/io/index/index_file.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

/// Collective. Writes the page on an index's pangenome and its samples.
void write_overview(Job& job, const io::IndexFile& file, const std::string& path);

}  // namespace chromawalk::mpi
