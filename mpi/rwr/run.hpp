#pragma once

#include <string>

#include "chromawalk/mpi/graph/load.hpp"
#include "chromawalk/mpi/rwr/families.hpp"

namespace chromawalk::mpi {

struct RwrRequest {
    GraphSource graph;
    std::string queries;
    std::string species;  ///< Like `html` and `work_dir`, "" for none.
    FamilyOptions options;
    std::string output;  ///< HDF5 if it ends in .h5, else TSV; "" is standard output.
    std::string html;
    std::string work_dir;
    bool keep_work = false;
    io::Attributes origin;
};

/// Collective. From the input files to the result files; resumes from what the work folder holds.
void run_rwr(Job& job, const RwrRequest& request);

}  // namespace chromawalk::mpi
