#include "chromawalk/mpi/index/cohort/permutations.hpp"

#include <algorithm>
#include <bit>
#include <optional>
#include <span>

#include "chromawalk/core/cohort/replicates.hpp"
#include "chromawalk/mpi/store/steps.hpp"

namespace chromawalk::mpi {
namespace {

using cohort::group_traits;
using cohort::Lanes;

/// The bits of floats, which for these sort like them.
using MaximumBits = std::vector<std::uint64_t>;

constexpr std::uint64_t groups_per_round = 16;

/// Collective. The tables of the groups, one after the other.
std::vector<Lanes> fill_round(Job& job, const Permutations& permutations, Range groups) {
    const cohort::Regression& regression = permutations.regression;
    const std::size_t size = cohort::group_table_size(regression.trait().size(), regression.ratios());
    std::vector<Lanes> tables(groups.size() * size);
    job.for_each_of_share(groups.size(), [&](std::size_t group, unsigned) {
        cohort::fill_group_table(regression, permutations.permuter, permutations.seed, groups.begin + group,
                                 std::span(tables).subspan(group * size, size));
    });
    std::vector<std::uint64_t> starts{0};
    for (unsigned rank = 0; rank < job.cluster.size(); ++rank)
        starts.push_back(Range{0, groups.size()}.part(rank, job.cluster.size()).end * size * sizeof(Lanes));
    job.cluster.allgatherv(std::as_writable_bytes(std::span(tables)), starts);
    return tables;
}

/// Collective.
MaximumBits test_round(Job& job, const Permutations& permutations, const PatternLists& patterns,
                       Range round) {
    const std::vector<Lanes> tables = fill_round(job, permutations, round);
    const std::size_t groups = round.size();
    const std::size_t size = tables.size() / groups;
    std::vector<Lanes> of_workers(job.workers.count() * groups);
    job.workers.for_each(patterns.size(), [&](std::size_t list, unsigned worker) {
        const cohort::ReplicateTester tester(permutations.regression, patterns.read(list));
        for (std::size_t group = 0; group < groups; ++group)
            tester.update_maxima(std::span(tables).subspan(group * size, size),
                                 of_workers[worker * groups + group]);
    });
    MaximumBits maxima(groups * group_traits);
    for (std::size_t at = 0; at < of_workers.size() * group_traits; ++at) {
        std::uint64_t& maximum = maxima[at % maxima.size()];
        const float found = of_workers[at / group_traits][at % group_traits];
        maximum = std::max<std::uint64_t>(maximum, std::bit_cast<std::uint32_t>(found));
    }
    job.cluster.max(maxima);
    return maxima;
}

MaximumBits read_steps(const Steps& steps) {
    MaximumBits maxima;
    for (const io::StoreReader& file : steps.files()) {
        const MaximumBits saved = file.read<std::uint64_t>("maxima");
        if (saved.size() % group_traits != 0) throw file.damaged("/maxima has a part of a group");
        maxima.insert(maxima.end(), saved.begin(), saved.end());
    }
    return maxima;
}

}  // namespace

std::uint64_t Permutations::bytes_for(std::size_t samples, std::size_t ratios, unsigned threads) {
    constexpr std::uint64_t tables_to_fill = 8;  // four copies as doubles
    return cohort::group_table_size(samples, ratios) * sizeof(Lanes) *
           (groups_per_round + tables_to_fill * std::min<std::uint64_t>(groups_per_round, threads));
}

std::vector<float> Permutations::find_maxima(Job& job, const PatternLists& patterns, WorkDir* work) const {
    constexpr double most_step_seconds = 300;
    std::optional<Steps> steps;
    if (work != nullptr) steps.emplace(job, *work, permutation_stage, most_step_seconds).start();
    MaximumBits maxima = steps ? read_steps(*steps) : MaximumBits();
    if (steps && steps->is_complete()) job.log.info("{}: reused", permutation_stage);
    const std::uint64_t traits = count * permuter.traits_per_replicate();
    for (std::size_t saved = maxima.size(); maxima.size() < traits;) {
        const Range left{maxima.size() / group_traits, divide_up(traits, group_traits)};
        const Range groups = left.block(0, groups_per_round);
        const MaximumBits found = test_round(job, *this, patterns, groups);
        maxima.insert(maxima.end(), found.begin(), found.end());
        job.progress(groups.end, left.end);

        const bool is_last = groups.end == left.end;
        if (!steps || job.cluster.max(is_last || steps->is_due() ? 1 : 0) == 0) continue;
        steps->commit(is_last, [&](SharedFile& file) {
            Pieces pieces(job);
            if (job.cluster.is_root()) pieces.add(0, std::as_bytes(std::span(maxima).subspan(saved)));
            file.add("maxima", pieces);
        });
        saved = maxima.size();
        steps->start();
    }
    std::vector<float> values(count);
    for (std::size_t trait = 0; trait < traits; ++trait) {
        float& value = values[trait / permuter.traits_per_replicate()];
        value = std::max(value, std::bit_cast<float>(static_cast<std::uint32_t>(maxima[trait])));
    }
    return values;
}

}  // namespace chromawalk::mpi
