#pragma once

#include <cstdint>
#include <string>

#include "chromawalk/io/cohort/trait_files.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

/// An empty path is none, but for `output` it is standard output.
struct AssociateOptions {
    std::string index;
    io::TraitFiles trait;
    bool is_mixed = true;
    std::uint64_t permutations = 1000;
    long double min_frequency = 0.01L;
    long double max_frequency = 1;
    std::uint64_t seed = 1;
    std::string output;
    std::string html;
    std::string kinship;  // of the mixed model
    std::string work_dir;
    bool keep_work = false;
};

/// Collective. Tests the sequences of an index for association with a trait.
void associate(Job& job, const AssociateOptions& options);

}  // namespace chromawalk::mpi
