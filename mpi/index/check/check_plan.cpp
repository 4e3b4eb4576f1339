#include "chromawalk/mpi/index/check/check_plan.hpp"

#include <algorithm>

#include "chromawalk/core/annotation/row_sweep.hpp"

namespace chromawalk::mpi {

CheckPlan::CheckPlan(Job& job, const io::IndexFile& file)
    : sweep(file.sweep_bytes(job.workers.count())), share(GraphPlan::share(job, file, 0)), quickest(share) {
    constexpr std::uint64_t mebibyte = 1U << 20;
    constexpr std::uint64_t bytes_per_label = 96;  // its tallies, and its entry in a table of names
    const annotation::Label labels = file.content().labels;
    const std::uint64_t of_thread = annotation::RowSweep::bytes_for(labels) -
                                    annotation::RowSweep::bytes_for(0) + 16 * std::uint64_t{labels};
    const std::uint64_t fixed = file.name_bytes() + file.table_bytes() + sweep.text + sweep.annotation() +
                                bytes_per_label * labels + job.workers.count() * of_thread;
    job.require_memory(fixed + share.bytes() + 24 * mebibyte, file.describe());
    const std::uint64_t free = job.memory.usable() - fixed;

    share = GraphPlan::share(job, file, free / 3);
    quickest = GraphPlan::whole(file).bytes() <= free / 2 ? GraphPlan::whole(file) : share;
    const std::uint64_t graph = std::max(share.bytes(), quickest.bytes());
    const std::uint64_t for_batches = (free - graph) / 3;
    batch_bytes = std::min(for_batches / 4, (share.part == GraphPlan::Part::turns ? 1024 : 4) * mebibyte);
    most_hits = for_batches / 4 / Lookup::bytes_per_hit;
    job.set_aside(fixed + graph + for_batches);
}

index::Index CheckPlan::open_for(const io::IndexFile& file, const GraphPlan& graph) const {
    return file.open(graph.applied_to(sweep));
}

}  // namespace chromawalk::mpi
