#pragma once

#include <span>

#include "chromawalk/core/kmer/digest.hpp"
#include "chromawalk/io/index/index_file.hpp"
#include "chromawalk/io/index/input.hpp"
#include "chromawalk/mpi/index/check/check_plan.hpp"

namespace chromawalk::mpi {

/// Collective. Throws unless the index has just the (k-mer, label) pairs of the inputs: each of theirs is
/// looked up, and their distinct number is compared with each label's `tallies`. It shares no code with
/// compaction.
void compare_with_inputs(Job& job, const io::IndexFile& file, const CheckPlan& plan,
                         std::span<const std::string> names, std::span<const kmer::Tally> tallies,
                         const io::Inputs& inputs);

}  // namespace chromawalk::mpi
