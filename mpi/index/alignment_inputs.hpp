#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "chromawalk/io/sequence/missing_sequences.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

// What builds, checks and queries share for inputs in SAM, BAM and CRAM.
namespace chromawalk::mpi {

/// Collective. Takes out of the memory plan, and returns, the most that the reference of one CRAM file among
/// the root's `paths` needs.
std::uint64_t set_aside_cram_reference(Job& job, std::span<const std::string> paths);

/// Collective. One warning for the counts of all ranks.
void warn_of_missing_sequences(Job& job, const io::MissingSequences& own);

}  // namespace chromawalk::mpi
