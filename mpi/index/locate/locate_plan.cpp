#include "chromawalk/mpi/index/locate/locate_plan.hpp"

#include <algorithm>

namespace chromawalk::mpi {

LocatePlan::LocatePlan(Job& job, const io::IndexFile& file, bool aligns)
    : graph(GraphPlan::share(job, file, 0)), limits(file.sweep_bytes(job.workers.count())) {
    constexpr std::uint64_t mebibyte = 1U << 20;
    const std::uint64_t fixed = file.name_bytes() + file.table_bytes() + limits.text;
    job.require_memory(fixed + graph.bytes() + 24 * mebibyte, file.describe());
    std::uint64_t free = job.memory.usable() - fixed;

    const GraphPlan whole = GraphPlan::whole(file);
    graph = GraphPlan::within(job, file, free / 3);
    limits = graph.applied_to(limits);
    free -= graph.bytes();
    if (aligns && graph.part != GraphPlan::Part::whole) {  // a target's pieces lie anywhere in the text
        const std::uint64_t for_text = std::min(whole.text_bytes, free / 8);
        limits.text += for_text;
        free -= for_text;
    }

    const std::uint64_t stored = file.bytes("coordinates/");
    layer_bytes = std::min(4 * stored + mebibyte, free / 3);
    most_index_bytes = whole.bytes() + whole.text_bytes + 4 * stored + mebibyte;
    const std::uint64_t for_reads = free / 8;
    batch_bytes = std::min(for_reads / 8, (graph.part == GraphPlan::Part::turns ? 1024 : 4) * mebibyte);
    longest_read = std::min(for_reads / 4, 1024 * mebibyte);
    most_hits = for_reads / 4 / Lookup::bytes_per_hit;
    free -= layer_bytes + for_reads;
    job.set_aside(job.memory.usable() - free);

    // A batch may read all that a rank cannot keep of its share, and must be worth that.
    const std::uint64_t share = stored / job.cluster.size();
    shuffled_bytes = std::max(std::min(job.memory.waiting() / 2, 32 * mebibyte * job.workers.count()),
                              2 * share > layer_bytes ? share : 0);
}

// The reads take an eighth of any higher cap, and with the index under seven tenths.
std::uint64_t LocatePlan::working_to_ask_for(std::uint64_t bytes) const {
    return std::min(bytes / 3 * 10, bytes / 7 * 8 + most_index_bytes);
}

}  // namespace chromawalk::mpi
