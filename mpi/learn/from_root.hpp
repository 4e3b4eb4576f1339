#pragma once

#include <functional>
#include <vector>

#include "chromawalk/core/learn/matrix.hpp"
#include "chromawalk/core/learn/metrics.hpp"
#include "chromawalk/mpi/job.hpp"

namespace chromawalk::mpi {

/// Collective. The other ranks' matrices must be empty, and become the root's.
void share_from_root(Cluster& cluster, learn::Matrix& matrix);

/// Collective. Each rank runs `test` on its share of the holdouts, and gets the results of all. `test`
/// returns one for each of `tasks`; the result has a list for each.
[[nodiscard]] std::vector<std::vector<learn::Comparison>> test_holdouts(
    Job& job, unsigned holdouts, std::size_t tasks,
    const std::function<std::vector<learn::Comparison>(unsigned index)>& test);

}  // namespace chromawalk::mpi
