#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "chromawalk/core/rwr/family.hpp"
#include "chromawalk/io/store/dataset.hpp"
#include "chromawalk/mpi/rwr/replicates.hpp"

namespace chromawalk::mpi {

struct FamilyOptions {
    rwr::WalkOptions walk = {};
    std::optional<std::uint64_t> replicates = {};  ///< Nothing: as many as each set needs,
    std::uint64_t max_replicates = 10'000'000;     ///< up to these.
    rwr::DegreeMatch degrees = {};
    std::uint64_t seed = 1;

    /// The replicates that every set gets.
    [[nodiscard]] std::uint64_t first_replicates() const;

    [[nodiscard]] io::Attributes attributes() const;
};

/// The walks from all query sets and from their replicates. Every rank has the whole graph and all results.
class FamilySearch {
public:
    /// `graph` and `sets` must outlive this.
    FamilySearch(Job& job, const graph::Graph& graph, const rwr::QuerySets& sets,
                 const FamilyOptions& options);

    /// Collective. A folder for this search to resume from.
    [[nodiscard]] std::unique_ptr<WorkDir> open_work_dir(const std::string& path) const;

    /// Collective.
    [[nodiscard]] std::vector<rwr::Family> run(const rwr::Species& species, WorkDir* work = nullptr);

private:
    void observe();
    void draw_replicates(WorkDir* work);

    /// Where drawing as needed ends.
    [[nodiscard]] std::uint64_t most_replicates() const;

    Job& job_;
    const rwr::QuerySets& sets_;
    FamilyOptions options_;
    rwr::Network network_;
    std::vector<graph::Node> by_degree_;

    // By set.
    std::vector<SetTest> tests_;
    std::vector<std::uint64_t> converged_;
};

}  // namespace chromawalk::mpi
