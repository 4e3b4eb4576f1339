#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "chromawalk/io/sequence/missing_sequences.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

// What builds, checks and queries share for inputs in SAM, BAM and CRAM.
namespace chromawalk::mpi {

/// Takes out of the memory plan the `bytes` that the reference of one CRAM file may need.
void set_aside_cram_reference(Job& job, std::uint64_t bytes);

/// Collective. Likewise for the most that one of the root's `paths` needs.
void set_aside_cram_reference(Job& job, std::span<const std::string> paths);

/// Collective. One warning for the counts of all ranks.
void warn_of_missing_sequences(Job& job, const io::MissingSequences& own);

}  // namespace chromawalk::mpi
