#include "chromawalk/mpi/index/cohort/scan.hpp"

#include <algorithm>
#include <functional>
#include <optional>
#include <span>

#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/cohort/replicates.hpp"

namespace chromawalk::mpi {

void PatternLists::take(std::vector<std::uint32_t>& list) {
    const std::scoped_lock lock(mutex_);
    bytes_.append(std::as_bytes(std::span(list)));
    starts_.push_back(bytes_.size());
    list.clear();
}

std::vector<std::uint32_t> PatternLists::read(std::size_t list) const {
    std::vector<std::uint32_t> words((starts_[list + 1] - starts_[list]) / sizeof(std::uint32_t));
    bytes_.read(starts_[list], std::as_writable_bytes(std::span(words)));
    return words;
}

Scan::Scan(Job& job, DistinctPatterns& patterns, const cohort::Regression& regression, std::uint64_t rows)
    : results(job, Sharding(job, std::max<std::uint64_t>(patterns.tasks(), 1), sizeof(TestResult) * rows)),
      tested(job.pages) {
    struct alignas(unshared) Share {
        cohort::StatisticHistogram histogram;
        std::vector<std::uint32_t> list;
        std::uint64_t tested_rows = 0;
        std::uint64_t collinear_rows = 0;
    };
    constexpr std::size_t list_words = 1U << 16;
    const double degrees_of_freedom = regression.trait().degrees_of_freedom();
    std::vector<Share> shares(job.workers.count());
    patterns.consume([&](unsigned worker, cohort::Flips flips, std::span<const Occurrence> occurrences) {
        std::uint64_t wanted = 0;
        for (const Occurrence& occurrence : occurrences) wanted += occurrence.tested_rows;
        if (wanted == 0) return;
        Share& own = shares[worker];
        const std::optional<cohort::OnGrid> variances = regression.variances(flips);
        (variances ? own.tested_rows : own.collinear_rows) += wanted;
        if (!variances) return;

        const cohort::Regression::Fit fit = regression.fit(flips, *variances);
        const auto statistic = cohort::Statistic::of(fit.r_squared, degrees_of_freedom);
        const double p_value = statistic.p_value(degrees_of_freedom);
        for (const Occurrence& at : occurrences) {
            if (at.tested_rows > 0)
                results.push(worker, {at.task, at.hash_high, at.hash_low, statistic, fit.beta, p_value});
        }
        own.histogram.add(statistic);
        cohort::append_pattern(flips, std::span(*variances).first(regression.ratios()), own.list);
        if (own.list.size() >= list_words) tested.take(own.list);
    });
    results.deliver();

    for (Share& share : shares) {
        tested.take(share.list);
        std::ranges::transform(histogram.counts(), share.histogram.counts(), histogram.counts().begin(),
                               std::plus());
        tested_rows += share.tested_rows;
        collinear_rows += share.collinear_rows;
    }
    job.cluster.sum(histogram.counts());
    tested_rows = job.cluster.sum(tested_rows);
    collinear_rows = job.cluster.sum(collinear_rows);
}

}  // namespace chromawalk::mpi
