#include "chromawalk/mpi/rwr/replicates.hpp"

#include <algorithm>
#include <mutex>
#include <optional>

#include "chromawalk/mpi/store/work_dir.hpp"

namespace chromawalk::mpi {
namespace {

constexpr std::uint64_t most_rounds_per_pass = 32;
constexpr std::uint64_t least_tasks_per_round = 512;

/// A screen lets few replicates through, and a task needs many to fill its lanes.
constexpr std::uint64_t least_screened_per_task = 128;
constexpr std::uint64_t most_screened_tasks_per_set = 256;

void add_to(std::span<std::uint64_t> total, std::span<const std::uint64_t> counts) {
    for (std::size_t index = 0; index < counts.size(); ++index) total[index] += counts[index];
}

}  // namespace

/// Task t is block t % blocks of set t / blocks. Which walks share lanes depends on the task alone.
struct ReplicateRunner::Pass {
    Pass(std::span<SetTest* const> all_sets, Range all_replicates)
        : sets(all_sets),
          replicates(all_replicates),
          block_size(is_screened()
                         ? std::max(least_screened_per_task, replicates.size() / most_screened_tasks_per_set)
                         : rwr::lane_count),
          blocks(divide_up(replicates.size(), block_size)) {
        for (const SetTest* set : sets)
            count_starts.push_back(count_starts.back() + rwr::CountLayout{set->test.watched().size()}.size());
    }

    [[nodiscard]] bool is_screened() const { return replicates.begin > 0; }
    [[nodiscard]] Range tasks() const { return {0, sets.size() * blocks}; }
    [[nodiscard]] Range sets_of(Range some) const {
        return {some.begin / blocks, divide_up(some.end, blocks)};
    }
    [[nodiscard]] Range counts_of(Range some) const {
        return {count_starts[sets_of(some).begin], count_starts[sets_of(some).end]};
    }

    void start(rwr::ReplicateCounter& counter, std::uint64_t set) const {
        const SetTest& own = *sets[set];
        if (is_screened()) return counter.start_screened(own.nulls, own.test.watched(), replicates.size());
        counter.start(own.nulls, own.test.watched());
    }

    std::span<SetTest* const> sets;
    Range replicates;
    std::uint64_t block_size;
    std::uint64_t blocks;
    std::vector<std::uint64_t> count_starts{0};
};

ReplicateRunner::ReplicateRunner(Job& job, const rwr::Network& network, const rwr::WalkOptions& walk,
                                 WorkDir* work)
    : job_(job), work_(work), counters_(job.workers.count(), rwr::ReplicateCounter(network, walk)) {}

// Ranks take portions of the tasks in turn, so that each gets its part of the costly sets. Every worker that
// meets a set makes its screen, so where sets are many, a portion is a whole one.
std::vector<std::uint64_t> ReplicateRunner::count(const Pass& pass, Range tasks) {
    const Range touched = pass.counts_of(tasks);
    std::vector<std::uint64_t> counts(touched.size());
    std::vector<std::optional<std::uint64_t>> set_of_worker(counters_.size());
    std::mutex mutex;
    const auto hand_in = [&](unsigned worker) {
        const std::optional<std::uint64_t> set = set_of_worker[worker];
        if (!set) return;
        const std::scoped_lock lock(mutex);
        add_to(std::span(counts).subspan(pass.count_starts[*set] - touched.begin),
               counters_[worker].counts());
    };

    const std::uint64_t ranks = job_.cluster.size();
    const bool sets_are_many = pass.sets_of(tasks).size() >= 16 * ranks * counters_.size();
    const std::uint64_t portion = pass.is_screened() && sets_are_many ? pass.blocks : 1;
    const std::uint64_t turns = (divide_up(tasks.size(), portion) + ranks - 1 - job_.cluster.rank()) / ranks;
    job_.workers.for_each(turns, [&](std::size_t turn, unsigned worker) {
        if (worker == 0) job_.progress(turn, turns);
        const Range own = tasks.block(turn * ranks + job_.cluster.rank(), portion);
        for (std::uint64_t task = own.begin; task < own.end; ++task) {
            if (worker == 0) job_.cluster.poll();
            if (const std::uint64_t set = task / pass.blocks; set_of_worker[worker] != set) {
                hand_in(worker);
                set_of_worker[worker] = set;
                pass.start(counters_[worker], set);
            }
            counters_[worker].count(pass.replicates.block(task % pass.blocks, pass.block_size));
        }
    });
    for (unsigned worker = 0; worker < counters_.size(); ++worker) hand_in(worker);
    job_.cluster.sum(counts);
    return counts;
}

std::vector<std::uint64_t> ReplicateRunner::count_in_rounds(const Pass& pass) {
    std::vector<std::uint64_t> counts(pass.count_starts.back());
    const std::uint64_t rounds =
        std::min(divide_up(pass.tasks().size(), least_tasks_per_round), most_rounds_per_pass);
    for (std::uint64_t round = 0; round < rounds; ++round) {
        const Range tasks = pass.tasks().part(round, rounds);
        const auto make = [&](SharedFile& file) {
            const std::vector<std::uint64_t> found = count(pass, tasks);
            const Range own = job_.cluster.share({0, found.size()});
            Pieces pieces(job_);
            pieces.add(0, std::vector(found.data() + own.begin, found.data() + own.end));
            file.add("counts", pieces);
        };
        const io::StoreReader stored = work_->stage(fmt::format("{}-{}", replicate_stage, ++rounds_), make);
        const Range touched = pass.counts_of(tasks);
        const std::vector<std::uint64_t> found = stored.read<std::uint64_t>("counts");
        if (found.size() != touched.size()) throw stored.damaged("/counts does not fit the query sets");
        add_to(std::span(counts).subspan(touched.begin), found);
    }
    return counts;
}

void ReplicateRunner::add_pass(std::span<SetTest* const> sets, Range replicates) {
    const Pass pass(sets, replicates);
    const std::vector<std::uint64_t> counts =
        work_ != nullptr ? count_in_rounds(pass) : count(pass, pass.tasks());
    job_.workers.for_each(sets.size(), [&](std::size_t set, unsigned) {
        const Range own{pass.count_starts[set], pass.count_starts[set + 1]};
        sets[set]->test.add_pass(std::span(counts).subspan(own.begin, own.size()), replicates.size());
    });
}

}  // namespace chromawalk::mpi
