#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/rwr/replicate_counter.hpp"
#include "chromawalk/core/rwr/significance.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

class WorkDir;

/// The name of the stage, and of the numbered files that it commits to a work folder.
inline constexpr const char* replicate_stage = "replicates";

/// One query set's null hypothesis, and what its replicates have shown.
struct SetTest {
    rwr::NullSets nulls;
    rwr::MonteCarloTest test;
};

/// Shares the replicates of query sets among ranks and threads. The counts do not depend on the layout.
class ReplicateRunner {
public:
    /// With `work`, counts are committed in rounds, and the rounds found there are reused.
    ReplicateRunner(Job& job, const rwr::Network& network, const rwr::WalkOptions& walk, WorkDir* work);

    /// Collective. Adds a pass of `replicates` to each of `sets`, which have had all before these.
    void add_pass(std::span<SetTest* const> sets, Range replicates);

private:
    struct Pass;

    // Collective. The counts of the sets that `tasks` touch, one after the other.
    [[nodiscard]] std::vector<std::uint64_t> count(const Pass& pass, Range tasks);
    [[nodiscard]] std::vector<std::uint64_t> count_in_rounds(const Pass& pass);

    Job& job_;
    WorkDir* work_;
    std::vector<rwr::ReplicateCounter> counters_;  // by worker
    std::uint64_t rounds_ = 0;
};

}  // namespace chromawalk::mpi
