#include "chromawalk/mpi/index/cohort/overview.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "chromawalk/io/cohort/overview_page.hpp"
#include "chromawalk/io/text/text_output.hpp"
#include "chromawalk/mpi/index/cohort/distance_sums.hpp"
#include "chromawalk/mpi/index/cohort/sketch.hpp"
#include "chromawalk/mpi/index/row_tasks.hpp"

namespace chromawalk::mpi {

void write_overview(Job& job, const io::IndexFile& file, const std::string& path) {
    constexpr std::size_t most_leaves = 64;
    constexpr std::uint64_t drawing_bytes = 8U << 20;
    const annotation::Label labels = file.content().labels;
    const unsigned threads = job.workers.count();
    job.require_memory(RowTasks::bytes_for(job, file) + file.name_bytes() +
                           cohort::Sketch::bytes_for(labels) +
                           (threads + 1) * cohort::CensusCounter::bytes_for(labels) + drawing_bytes,
                       file.store().path());
    std::optional<io::TextOutput> page;
    if (job.cluster.is_root()) page.emplace(path);

    const auto leaves = sketch_labels(job, file).representatives(most_leaves);
    std::vector<annotation::Label> samples(leaves.size());
    std::ranges::transform(leaves, samples.begin(), &cohort::Sketch::Representative::label);

    std::vector<cohort::CensusCounter> counters(threads, cohort::CensusCounter(labels));
    std::vector<cohort::PatternTracker> trackers(threads, {samples, labels});
    DistanceSums sums(samples.size(), threads);
    RowTasks(job, file).for_each_of_share([&](std::uint64_t, unsigned worker, index::RowCursor& row) {
        cohort::PatternTracker& pattern = trackers[worker];
        while (row.next()) {
            counters[worker].add_row(row.changes(), row.labels(), row.nodes().size());
            pattern.follow(row.changes(), row.labels());
            if (pattern.varies()) sums.add(worker, pattern.flips(), row.nodes().size());
        }
    });
    cohort::Census census(labels);
    for (const cohort::CensusCounter& counter : counters) counter.add_to(census);
    for (auto* counts : {&census.spectrum, &census.kmers, &census.private_kmers})
        job.cluster.sum(std::span(*counts));
    const cohort::Tree tree = cohort::average_linkage(sums.finish(job.cluster));
    if (!page) return;
    page->write(io::overview_as_html(file, census, leaves, tree));
    page->commit();
}

}  // namespace chromawalk::mpi
