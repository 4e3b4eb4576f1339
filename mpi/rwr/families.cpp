#include "chromawalk/mpi/rwr/families.hpp"

#include <algorithm>
#include <mutex>

#include "chromawalk/core/rwr/tally.hpp"
#include "chromawalk/mpi/runtime/collectives.hpp"
#include "chromawalk/mpi/store/work_dir.hpp"

namespace chromawalk::mpi {
namespace {

constexpr std::uint64_t most_rounds = 32;
constexpr std::uint64_t least_tasks_per_round = 512;

template <class T>
std::uint64_t hash_of(const std::vector<T>& values) {
    return hash_text({reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)});
}

void add_to(std::span<std::uint64_t> total, std::span<const std::uint64_t> counts) {
    for (std::size_t index = 0; index < counts.size(); ++index) total[index] += counts[index];
}

}  // namespace

io::Attributes FamilyOptions::attributes() const {
    return {{"restart", fmt::format("{}", walk.restart)},
            {"steps", walk.steps ? std::to_string(*walk.steps) : "all"},
            {"tolerance", fmt::format("{}", walk.tolerance)},
            {"max_iterations", walk.max_iterations},
            {"replicates", replicates},
            {"degree_range", degree_range},
            {"seed", seed}};
}

FamilySearch::FamilySearch(Job& job, const graph::Graph& graph, const rwr::QuerySets& sets,
                           const FamilyOptions& options)
    : job_(job),

      sets_(sets),
      options_(options),
      network_(graph),
      solvers_(job.workers.count(), rwr::Solver(network_, options.walk)),
      by_degree_(rwr::order_by_degree(graph)) {
    for (std::uint32_t set = 0; set < sets.members.size(); ++set) {
        const rwr::NullSets& null =
            nulls_.emplace_back(graph, by_degree_, sets.members[set], options.degree_range,
                                mix(options.seed, hash_text(sets.names[set])));
        if (options.replicates == 0 || null.degree_range() == options.degree_range) continue;
        job.log.warn(
            "set '{}': too few nodes of similar degree to draw from; the degree range is widened to {} ({} "
            "nodes)",
            sets.names[set], null.degree_range(), null.pool().size());
    }
}

std::string FamilySearch::fingerprint() const {
    Fingerprint print;
    print.add(options_.attributes());
    const rwr::Inflow& arcs = network_.plain;
    print.add(hash_of(arcs.offsets), hash_of(arcs.sources), hash_of(arcs.weights), sets_.names.packed());
    for (const rwr::Starts& set : sets_.members) print.add(hash_of(set));
    return print.digest();
}

std::vector<std::string> FamilySearch::stages() {
    std::vector<std::string> names(most_rounds);
    for (std::size_t round = 0; round < most_rounds; ++round)
        names[round] = fmt::format("replicates-{}", round + 1);
    return names;
}

void FamilySearch::observe() {
    const Range sets{0, sets_.members.size()};
    observed_.assign(sets.size(), {});
    std::vector<std::uint64_t> converged(sets.size());
    job_.for_each_of_share(divide_up(sets.size(), rwr::lane_count), [&](std::size_t task, unsigned worker) {
        const Range block = sets.block(task, rwr::lane_count);
        const auto keep = [&](std::size_t lane, const rwr::Solution& solution) {
            converged[block.begin + lane] = solution.converged ? 1 : 0;
            std::ranges::sort(observed_[block.begin + lane] = solution.scores, {},
                              [](rwr::Score score) { return std::pair(-score.value, score.node); });
        };
        solvers_[worker].solve(std::span(sets_.members).subspan(block.begin, block.size()), keep);
    });

    std::vector<std::uint64_t> sizes;
    std::vector<rwr::Score> scores;
    for (const std::vector<rwr::Score>& own : observed_) {
        sizes.push_back(own.size());
        scores.insert(scores.end(), own.begin(), own.end());
    }
    job_.cluster.sum(sizes);
    job_.cluster.sum(converged);
    scores = allgatherv(job_.cluster, std::move(scores));

    count_starts_.resize(1);
    const rwr::Score* next = scores.data();
    for (std::uint32_t set = 0; set < sets.size(); next += sizes[set++]) {
        observed_[set].assign(next, next + sizes[set]);
        count_starts_.push_back(count_starts_.back() + rwr::CountLayout{sizes[set]}.size());
        if (converged[set] != 0) continue;
        job_.log.warn(
            "set '{}': the walk did not converge in {} iteration(s) (raise --max-iterations or --tolerance)",
            sets_.names[set], options_.walk.max_iterations);
    }
}

Range FamilySearch::counts_touched_by(Range tasks) const {
    return {count_starts_[tasks.begin / blocks_per_set()],
            count_starts_[divide_up(tasks.end, blocks_per_set())]};
}

// Ranks take tasks in turn, so that each gets its part of the costly sets.
std::vector<std::uint64_t> FamilySearch::count(Range tasks) {
    struct Counter {
        rwr::Tally tally;
        std::optional<std::uint64_t> set;
    };
    const Range touched = counts_touched_by(tasks);
    std::vector<std::uint64_t> counts(touched.size());
    std::vector<Counter> counters(job_.workers.count(), {rwr::Tally(network_.graph.nodes()), std::nullopt});
    std::mutex mutex;
    const auto hand_in = [&](const Counter& counter) {
        if (!counter.set) return;
        const std::scoped_lock lock(mutex);
        add_to(std::span(counts).subspan(count_starts_[*counter.set] - touched.begin),
               counter.tally.counts());
    };

    const std::uint64_t ranks = job_.cluster.size();
    const std::uint64_t turns = (tasks.size() + ranks - 1 - job_.cluster.rank()) / ranks;
    job_.workers.for_each(turns, [&](std::size_t turn, unsigned worker) {
        if (worker == 0) job_.progress(turn, turns);
        const std::uint64_t task = tasks.begin + turn * ranks + job_.cluster.rank();
        const std::uint64_t set = task / blocks_per_set();
        Counter& counter = counters[worker];
        if (counter.set != set) {
            hand_in(counter);
            counter.set = set;
            counter.tally.compare_with(observed_[set]);
        }
        const Range block = Range{0, options_.replicates}.block(task % blocks_per_set(), rwr::lane_count);
        std::vector<rwr::Starts> drawn(block.size());
        for (std::size_t lane = 0; lane < drawn.size(); ++lane)
            drawn[lane] = nulls_[set].draw(block.begin + lane);
        solvers_[worker].solve(drawn, [&](std::size_t lane, const rwr::Solution& solution) {
            counter.tally.add(drawn[lane], solution);
        });
    });
    for (const Counter& counter : counters) hand_in(counter);
    job_.cluster.sum(counts);
    return counts;
}

void FamilySearch::count_in_rounds(WorkDir& work, std::vector<std::uint64_t>& counts) {
    const Range all{0, observed_.size() * blocks_per_set()};
    const std::uint64_t rounds = std::min(divide_up(all.size(), least_tasks_per_round), most_rounds);
    for (std::uint64_t round = 0; round < rounds; ++round) {
        const Range tasks = all.part(round, rounds);
        const io::StoreReader stored = work.stage(stages()[round], [&](SharedFile& file) {
            const std::vector<std::uint64_t> found = count(tasks);
            const Range own = job_.cluster.share({0, found.size()});
            Pieces pieces(job_);
            pieces.add(0, std::vector(found.data() + own.begin, found.data() + own.end));
            file.add("counts", pieces);
        });
        const Range touched = counts_touched_by(tasks);
        const std::vector<std::uint64_t> found = stored.read<std::uint64_t>("counts");
        if (found.size() != touched.size()) throw stored.damaged("/counts does not fit the query sets");
        add_to(std::span(counts).subspan(touched.begin), found);
    }
}

void FamilySearch::warn_of_limits(std::uint32_t set, const rwr::Family& family, std::uint64_t unconverged) {
    if (unconverged > 0) {
        job_.log.warn("set '{}': {} replicate(s) did not converge (raise --max-iterations or --tolerance)",
                      sets_.names[set], io::show_count(unconverged));
    }
    const std::uint64_t tested = family.size() - sets_.members[set].size();
    const auto needed = static_cast<std::uint64_t>(static_cast<double>(tested) / rwr::significance);
    const auto is_significant = [](const rwr::Member& member) { return member.q_value < rwr::significance; };
    if (options_.replicates == 0 || options_.replicates >= needed ||
        std::ranges::any_of(family, is_significant))
        return;
    job_.log.warn(
        "set '{}': no q-value is below {}, and {} replicates are too few to rule one out (a lone hit "
        "among {} nodes needs --replicates {})",
        sets_.names[set], rwr::significance, options_.replicates, io::show_count(tested), needed);
}

std::vector<rwr::Family> FamilySearch::run(const rwr::Species& species, WorkDir* work) {
    job_.stage("walks", [&] {
        observe();
        return true;
    });
    std::vector<std::uint64_t> counts(count_starts_.back());
    if (work != nullptr) {
        count_in_rounds(*work, counts);
    } else if (options_.replicates > 0) {
        job_.stage("replicates", [&] {
            counts = count({0, observed_.size() * blocks_per_set()});
            return true;
        });
    }

    std::vector<rwr::Family> families(observed_.size());
    job_.workers.for_each(families.size(), [&](std::size_t set, unsigned) {
        families[set] =
            rwr::make_family(sets_.members[set], observed_[set],
                             std::span(counts).subspan(count_starts_[set]), options_.replicates, species);
    });
    for (std::uint32_t set = 0; set < families.size(); ++set) {
        const rwr::CountLayout layout{observed_[set].size()};
        warn_of_limits(set, families[set], counts[count_starts_[set] + layout.unconverged()]);
    }
    return families;
}

}  // namespace chromawalk::mpi
