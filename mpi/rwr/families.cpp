#include "chromawalk/mpi/rwr/families.hpp"

#include <algorithm>
#include <utility>

#include "chromawalk/mpi/runtime/collectives.hpp"
#include "chromawalk/mpi/store/work_dir.hpp"

namespace chromawalk::mpi {
namespace {

template <class T>
std::uint64_t hash_of(const std::vector<T>& values) {
    return hash_text({reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)});
}

/// With fewer, not even a node that no replicate matches is significant on its own.
std::uint64_t replicates_for_a_lone_hit(std::uint64_t tests) {
    return static_cast<std::uint64_t>(static_cast<double>(tests) / rwr::significance);
}

/// The share of the nodes that replicates are drawn from which the set's own walk reached.
double share_reached(const SetTest& set, const graph::Graph& graph) {
    const std::span<const graph::Node> pool = set.nulls.pool();
    const auto is_in_pool = [&](const rwr::Score& score) {
        const std::uint64_t degree = graph.out_degree(score.node);
        return degree >= graph.out_degree(pool.front()) && degree <= graph.out_degree(pool.back());
    };
    return static_cast<double>(std::ranges::count_if(set.test.observed(), is_in_pool)) /
           static_cast<double>(pool.size());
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
            {"degree_range", degree_range},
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
        tests_.push_back({{network_.graph, by_degree_, members, options_.degree_range, key},
                          {members, {next, next + sizes[set]}, network_.graph.nodes()}});
    }
}

std::uint64_t FamilySearch::most_replicates() const {
    constexpr std::uint64_t cheap_on_a_small_graph = 100'000;
    return std::min(options_.max_replicates,
                    std::max(cheap_on_a_small_graph, 2 * replicates_for_a_lone_hit(network_.graph.nodes())));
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

std::vector<std::string> FamilySearch::warnings_for(std::uint32_t set, const rwr::Family& family) const {
    const auto& [nulls, test] = tests_[set];
    std::vector<std::string> warnings;
    if (converged_[set] == 0) {
        warnings.push_back(fmt::format(
            "the walk did not converge in {} iteration(s) (raise --max-iterations or --tolerance)",
            options_.walk.max_iterations));
    }
    if (test.replicates() == 0) return warnings;
    if (nulls.degree_range() != options_.degree_range) {
        warnings.push_back(fmt::format(
            "too few nodes of similar degree to draw from; the degree range is widened to {} ({} nodes)",
            nulls.degree_range(), nulls.pool().size()));
    }
    if (test.unconverged() > 0) {
        warnings.push_back(
            fmt::format("{} replicate(s) did not converge (raise --max-iterations or --tolerance)",
                        io::show_count(test.unconverged())));
    }
    if (std::ranges::any_of(family.members, &rwr::Member::is_significant)) return warnings;

    const double of_pool = share_reached(tests_[set], network_.graph);
    const double of_graph = static_cast<double>(family.members.size()) / network_.graph.nodes();
    const bool can_gather = sets_.members[set].size() > 2;
    if (can_gather && of_pool >= std::max(0.1, 4 * of_graph)) {
        warnings.push_back(
            fmt::format("no node is significant, but {:.0f}% of the nodes of similar degree lie around this "
                        "set itself, so random sets do too (a wider --degree-range asks a milder question)",
                        100 * of_pool));
    }
    const std::uint64_t needed = replicates_for_a_lone_hit(test.tests());
    if (test.replicates() < needed && !test.is_settled()) {
        warnings.push_back(
            fmt::format("no q-value is below {}, and {} replicates are too few to rule one out (a lone hit "
                        "among {} nodes "
                        "needs {} {}{})",
                        rwr::significance, test.replicates(), io::show_count(test.tests()),
                        options_.replicates ? "--replicates" : "--max-replicates", needed,
                        options_.replicates ? "; without that option, a set gets as many as it needs" : ""));
    }
    return warnings;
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
        families[set].warnings = warnings_for(static_cast<std::uint32_t>(set), families[set]);
    });
    for (std::uint32_t set = 0; set < families.size(); ++set) {
        for (const std::string& warning : families[set].warnings)
            job_.log.warn("set '{}': {}", sets_.names[set], warning);
    }
    return families;
}

}  // namespace chromawalk::mpi
