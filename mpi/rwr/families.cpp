#include "chromawalk/mpi/rwr/families.hpp"

#include <algorithm>
#include <utility>

#include "chromawalk/mpi/runtime/collectives.hpp"
#include "chromawalk/mpi/rwr/warnings.hpp"
#include "chromawalk/mpi/store/work_dir.hpp"

namespace chromawalk::mpi {
namespace {

template <class T>
std::uint64_t hash_of(const std::vector<T>& values) {
    return hash_text({reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)});
}

}  // namespace

std::uint64_t FamilyOptions::first_replicates() const {
    return replicates.value_or(std::min<std::uint64_t>(1000, max_replicates));
}

io::Attributes FamilyOptions::attributes() const {
    return {{"restart", fmt::format("{}", walk.restart)},
            {"steps", walk.steps ? std::to_string(*walk.steps) : "all"},
            {"tolerance", fmt::format("{}", walk.tolerance)},
            {"max_iterations", walk.max_iterations},
            {"replicates", first_replicates()},
            {"max_replicates", replicates.value_or(max_replicates)},
            {"degree_range", degrees.range},
            {"match_each_degree", degrees.by_member ? 1U : 0U},
            {"seed", seed}};
}

FamilySearch::FamilySearch(Job& job, const graph::Graph& graph, const rwr::QuerySets& sets,
                           const FamilyOptions& options)
    : job_(job), sets_(sets), options_(options), network_(graph), by_degree_(rwr::order_by_degree(graph)) {}

std::unique_ptr<WorkDir> FamilySearch::open_work_dir(const std::string& path) const {
    Fingerprint print;
    print.add(options_.attributes());
    const rwr::Inflow& arcs = network_.plain;
    print.add(hash_of(arcs.offsets), hash_of(arcs.sources), hash_of(arcs.weights), sets_.names.packed());
    for (const rwr::Starts& set : sets_.members) print.add(hash_of(set));
    return std::make_unique<WorkDir>(job_, path, print.digest(), std::vector<std::string>(),
                                     std::vector<std::string>{replicate_stage});
}

void FamilySearch::observe() {
    const Range sets{0, sets_.members.size()};
    std::vector<std::vector<rwr::Score>> observed(sets.size());
    std::vector<rwr::Solver> solvers(job_.workers.count(), rwr::Solver(network_, options_.walk));
    converged_.assign(sets.size(), 0);
    job_.for_each_of_share(divide_up(sets.size(), rwr::lane_count), [&](std::size_t task, unsigned worker) {
        const Range block = sets.block(task, rwr::lane_count);
        const auto keep = [&](std::size_t lane, const rwr::Solution& solution) {
            converged_[block.begin + lane] = solution.converged ? 1 : 0;
            std::ranges::sort(observed[block.begin + lane] = solution.scores, {},
                              [](rwr::Score score) { return std::pair(-score.value, score.node); });
        };
        solvers[worker].solve(std::span(sets_.members).subspan(block.begin, block.size()), keep);
    });

    std::vector<std::uint64_t> sizes;
    std::vector<rwr::Score> scores;
    for (const std::vector<rwr::Score>& own : std::exchange(observed, {})) {
        sizes.push_back(own.size());
        scores.insert(scores.end(), own.begin(), own.end());
    }
    job_.cluster.sum(sizes);
    job_.cluster.sum(converged_);
    scores = allgatherv(job_.cluster, std::move(scores));

    tests_.clear();
    const rwr::Score* next = scores.data();
    for (std::uint32_t set = 0; set < sets.size(); next += sizes[set++]) {
        const rwr::Starts& members = sets_.members[set];
        const std::uint64_t key = mix(options_.seed, hash_text(sets_.names[set]));
        tests_.push_back({{network_.graph, by_degree_, members, options_.degrees, key},
                          {members, {next, next + sizes[set]}, network_.graph.nodes()}});
    }
}

std::uint64_t FamilySearch::most_replicates() const {
    constexpr std::uint64_t cheap_on_a_small_graph = 100'000;
    return std::min(options_.max_replicates,
                    std::max(cheap_on_a_small_graph, rwr::replicates_for_a_lone_hit(network_.graph.nodes())));
}

// Each further pass doubles the replicates of the sets that are not settled.
void FamilySearch::draw_replicates(WorkDir* work) {
    ReplicateRunner runner(job_, network_, options_.walk, work);
    std::vector<SetTest*> open;
    open.reserve(tests_.size());
    for (SetTest& set : tests_) open.push_back(&set);

    const std::uint64_t most = options_.replicates.value_or(most_replicates());
    for (Range pass{0, options_.first_replicates()}; !open.empty();
         pass = {pass.end, std::min(2 * pass.end, most)}) {
        runner.add_pass(open, pass);
        if (pass.end >= most) break;
        job_.workers.for_each(open.size(), [&](std::size_t set, unsigned) {
            if (open[set]->test.is_settled()) open[set] = nullptr;
        });
        std::erase(open, nullptr);
    }

    std::uint64_t total = 0;
    std::uint64_t largest = 0;
    for (const SetTest& set : tests_) {
        total += set.test.replicates();
        largest = std::max(largest, set.test.replicates());
    }
    job_.log.info("drew {}, at most {} for a set", io::show_count(total, "replicate"),
                  io::show_count(largest));
}

std::vector<rwr::Family> FamilySearch::run(const rwr::Species& species, WorkDir* work) {
    job_.stage("walks", [&] {
        observe();
        return true;
    });
    if (options_.first_replicates() > 0 && work != nullptr) {
        draw_replicates(work);
    } else if (options_.first_replicates() > 0) {
        job_.stage(replicate_stage, [&] {
            draw_replicates(nullptr);
            return true;
        });
    }

    std::vector<rwr::Family> families(tests_.size());
    job_.workers.for_each(families.size(), [&](std::size_t set, unsigned) {
        families[set] = rwr::make_family(tests_[set].test, species);
        families[set].warnings =
            warnings_for(families[set], tests_[set], converged_[set] != 0, network_.graph, options_);
    });
    for (std::uint32_t set = 0; set < families.size(); ++set) {
        for (const std::string& warning : families[set].warnings)
            job_.log.warn("set '{}': {}", sets_.names[set], warning);
    }
    return families;
}

}  // namespace chromawalk::mpi
