#include "chromawalk/mpi/index/cohort/sketch.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/mpi/index/row_tasks.hpp"
#include "chromawalk/mpi/runtime/collectives.hpp"

namespace chromawalk::mpi {
namespace {

/// Collective. Ascending.
std::vector<annotation::RowId> draw_rows(Job& job, RowTasks& tasks, annotation::Label labels) {
    std::vector<cohort::RowSample> of_workers(job.workers.count());
    tasks.for_each_of_share([&](std::uint64_t, unsigned worker, index::RowCursor& row) {
        while (row.next()) of_workers[worker].offer(row.row(), row.labels().size(), labels);
    });
    cohort::RowSample own;
    for (const cohort::RowSample& sample : of_workers) {
        for (const cohort::RowSample::Draw draw : sample.draws()) own.offer(draw);
    }
    cohort::RowSample all;
    for (const cohort::RowSample::Draw draw : gatherv(job.cluster, own.draws())) all.offer(draw);
    std::vector<annotation::RowId> rows(all.draws().size());
    std::ranges::transform(all.draws(), rows.begin(), &cohort::RowSample::Draw::row);
    std::ranges::sort(rows);
    return allgatherv(job.cluster, rows);
}

}  // namespace

cohort::Sketch sketch_labels(Job& job, const io::IndexFile& file) {
    constexpr std::uint64_t rows_per_word = 64;
    RowTasks tasks(job, file);
    const std::vector<annotation::RowId> rows = draw_rows(job, tasks, file.content().labels);
    cohort::Sketch sketch(file.content().labels);
    job.for_each_of_share(divide_up(rows.size(), rows_per_word), [&](std::size_t word, unsigned worker) {
        const Range places = Range{0, rows.size()}.block(word, rows_per_word);
        file.store().with_context([&] {
            index::RowCursor& row = tasks.start(std::span(rows).subspan(places.begin, places.size()), worker);
            for (std::uint64_t place = places.begin; row.next(); ++place)
                sketch.set_row(place, row.labels().view());
        });
    });
    job.cluster.sum(sketch.words());
    return sketch;
}

}  // namespace chromawalk::mpi
