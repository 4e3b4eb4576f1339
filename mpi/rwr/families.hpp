#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "chromawalk/core/rwr/family.hpp"
#include "chromawalk/core/rwr/null_sets.hpp"
#include "chromawalk/io/store/dataset.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

struct FamilyOptions {
    rwr::WalkOptions walk;
    std::uint64_t replicates = 1000;
    std::uint64_t degree_range = 5;
    std::uint64_t seed = 1;

    [[nodiscard]] io::Attributes attributes() const;
};

class WorkDir;

/// The walks from all query sets and from their replicates. Every rank has the whole graph and all results.
class FamilySearch {
public:
    /// `graph` and `sets` must outlive this.
    FamilySearch(Job& job, const graph::Graph& graph, const rwr::QuerySets& sets,
                 const FamilyOptions& options);

    /// What a WorkDir for this search is made from.
    [[nodiscard]] std::string fingerprint() const;
    [[nodiscard]] static std::vector<std::string> stages();

    /// Collective. With `work`, replicates are committed in rounds, and the rounds found there are reused.
    [[nodiscard]] std::vector<rwr::Family> run(const rwr::Species& species, WorkDir* work = nullptr);

private:
    [[nodiscard]] std::uint64_t blocks_per_set() const {
        return divide_up(options_.replicates, rwr::lane_count);
    }

    void observe();
    void count_in_rounds(WorkDir& work, std::vector<std::uint64_t>& counts);

    /// Task t is block t % blocks_per_set() of set t / blocks_per_set().
    [[nodiscard]] Range counts_touched_by(Range tasks) const;
    [[nodiscard]] std::vector<std::uint64_t> count(Range tasks);

    void warn_of_limits(std::uint32_t set, const rwr::Family& family, std::uint64_t unconverged);

    Job& job_;
    const rwr::QuerySets& sets_;
    FamilyOptions options_;
    rwr::Network network_;
    std::vector<rwr::Solver> solvers_;  // by worker
    std::vector<graph::Node> by_degree_;

    // By set.
    std::vector<rwr::NullSets> nulls_;
    std::vector<std::vector<rwr::Score>> observed_;
    std::vector<std::uint64_t> count_starts_{0};
};

}  // namespace chromawalk::mpi
