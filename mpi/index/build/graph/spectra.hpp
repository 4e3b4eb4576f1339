#pragma once

#include <cstdint>
#include <vector>

#include "chromawalk/mpi/index/build/graph/batches.hpp"

namespace chromawalk::mpi {

/// Collective. For each label, the valley of the k-mer spectrum of its sequences, or 1 if that has none; 0 if
/// they have no k-mer. It logs them.
[[nodiscard]] std::vector<std::uint16_t> find_min_counts(Job& job, const Batches& batches,
                                                         const GraphOptions& options);

}  // namespace chromawalk::mpi
