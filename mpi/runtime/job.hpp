#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "chromawalk/core/workers.hpp"
#include "chromawalk/io/system/log.hpp"
#include "chromawalk/mpi/runtime/cluster.hpp"
#include "chromawalk/mpi/runtime/memory_plan.hpp"
#include "chromawalk/mpi/runtime/page_pool.hpp"
#include "chromawalk/mpi/runtime/stage_cost.hpp"

namespace chromawalk::mpi {

/// What the user asked for; nothing means whatever this rank was granted.
struct Resources {
    std::optional<unsigned> threads;
    std::optional<std::uint64_t> memory;
    bool quiet = false;
    std::string scratch_dir = {};  // empty: the system's temporary folder

    // For a job within another program.
    bool keeps_warnings = false;      // and prints nothing
    std::function<void()> poll = {};  // runs between tasks, and may throw to cancel the job
};

/// One command on one rank: its share of the machine, and the record of what it cost.
class Job {
public:
    /// Collective. All ranks get the same number of threads and the same memory plan.
    Job(Cluster& world, const Resources& resources);

    /// Collective. Runs, measures and logs a stage. `work` returns false if it reused an earlier result.
    /// Stages that `work` runs become its parts.
    void stage(const std::string& name, const std::function<bool()>& work);

    /// Shows progress within the current stage. For the calling thread only.
    void progress(std::uint64_t done, std::uint64_t total) { log.progress(activity_, done, total); }

    /// For the report. For the calling thread only.
    void count_held(std::uint64_t bytes) { bytes_held_ += bytes; }

    /// Makes sure that `bytes` are usable. A cap that the user gave and that is too low is an error, which
    /// names `purpose`. Any other is only an estimate of what is free, and is raised.
    void require_memory(std::uint64_t bytes, std::string_view purpose);

    /// Leaves shuffles and waiting text what is usable beside `bytes`.
    void set_aside(std::uint64_t bytes);

    /// Runs the tasks of this rank's share of `tasks`.
    void for_each_of_share(std::uint64_t tasks, const Workers::Task& run);

    [[nodiscard]] const std::vector<StageCost>& stages() const { return stages_; }

    /// Collective. Of the whole job, within its stages or not.
    [[nodiscard]] StageCost cost_so_far();

    /// Sends what does not fit in memory to `folder`. Warns if several nodes would share it.
    void spill_to(const std::string& folder, bool is_known_shared = false);

    /// Collective. The closing line: time and peak memory.
    void finish();

    Cluster& cluster;
    io::Log log;
    Workers workers;
    MemoryPlan memory;
    PagePool pages;

private:
    void poll();
    [[nodiscard]] Usage usage() const;

    std::function<void()> poll_caller_;
    bool is_cap_given_;
    std::vector<StageCost> stages_;
    std::string activity_;
    std::uint64_t stage_peak_ = 0;
    std::uint64_t bytes_held_ = 0;
    double last_sample_ = 0;
    Usage at_start_;
};

}  // namespace chromawalk::mpi
