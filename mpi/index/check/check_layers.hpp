#pragma once

#include "chromawalk/mpi/index/check/check_plan.hpp"

namespace chromawalk::mpi {

/// Collective. Decodes the counts and coordinates that an index has, and throws if they contradict themselves
/// or what it states.
void check_layers(Job& job, const io::IndexFile& file, const CheckPlan& plan);

}  // namespace chromawalk::mpi
