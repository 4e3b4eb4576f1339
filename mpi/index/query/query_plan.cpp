#include "chromawalk/mpi/index/query/query_plan.hpp"

#include <algorithm>

#include "chromawalk/core/query/label_counter.hpp"
#include "chromawalk/core/query/tile_builder.hpp"

namespace chromawalk::mpi {
namespace {

constexpr std::uint64_t mebibyte = 1U << 20;

/// What the labels and the threads cost, whatever the reads.
std::uint64_t bytes_for_labels(const Job& job, const io::IndexFile& file, const QueryOptions& options) {
    const annotation::Label labels = file.content().labels;
    const std::uint64_t summary =
        options.format == QueryOptions::Format::summary ? 24 * std::uint64_t{labels} : 0;
    const std::uint64_t of_thread = query::TileBuilder::bytes_for(labels) - query::TileBuilder::bytes_for(0) +
                                    query::LabelCounter::bytes_for(labels, options.top.value_or(labels)) +
                                    summary;
    return file.name_bytes() / 2 + job.workers.count() * of_thread;
}

/// Takes up to `bytes` from `free`.
std::uint64_t take(std::uint64_t& free, std::uint64_t bytes) {
    bytes = std::min(bytes, free);
    free -= bytes;
    return bytes;
}

}  // namespace

QueryPlan QueryPlan::make(Job& job, const io::IndexFile& file, const QueryOptions& options) {
    using Partition = QueryOptions::Partition;
    const unsigned ranks = job.cluster.size();
    const io::IndexBytes all = file.loaded_bytes();
    QueryPlan plan{};
    plan.limits = file.sweep_bytes(job.workers.count());
    const std::uint64_t least_graph = GraphPlan::share(job, file, 0).bytes();
    const std::uint64_t fixed =
        bytes_for_labels(job, file, options) + file.table_bytes() + plan.limits.annotation();
    job.require_memory(fixed + least_graph + 24 * mebibyte, file.describe());
    std::uint64_t free = job.memory.usable() - fixed;

    const bool graph_fits = all.graph() <= (free - 16 * mebibyte) / 3 * 2;
    const bool all_fits = all.graph() + all.annotation() - plan.limits.annotation() <= free / 2;
    plan.shards = ranks > 1 && (options.partition == Partition::shard || !graph_fits ||
                                (options.partition == Partition::automatic && !all_fits));
    if (plan.shards && options.partition == Partition::replicate)
        job.log.warn("{} does not fit the memory of one rank, so the ranks share it", options.index);
    plan.graph = graph_fits && !plan.shards ? GraphPlan::whole(file) : GraphPlan::share(job, file, free / 2);
    if (plan.graph.part == GraphPlan::Part::turns) plan.graph = GraphPlan::share(job, file, free / 4);
    take(free, plan.graph.bytes());
    const bool is_whole = plan.graph.part == GraphPlan::Part::whole;
    plan.limits = plan.graph.applied_to(plan.limits);

    if (options.counts)
        plan.count_bytes = take(free, std::min(2 * file.bytes("counts/") + mebibyte, free / 3));

    // Panels come before the decoded labels, which are many times as large.
    std::uint64_t for_panels = free / 3;
    const std::uint64_t offered = for_panels;
    for (const auto part : {&io::IndexBytes::successors, &io::IndexBytes::panels, &io::IndexBytes::rows}) {
        const std::uint64_t wanted = largest_share(all.*part, plan.shards ? ranks : 1);
        plan.limits.*part +=
            take(for_panels, plan.shards ? wanted : wanted - std::min(wanted, plan.limits.*part));
    }
    take(free, offered - for_panels);

    // Each batch reads again what is taken in turns, so then they are as large as can be.
    const bool takes_turns = plan.graph.part == GraphPlan::Part::turns;
    const std::uint64_t for_shuffles =
        take(free, is_whole && ranks == 1 ? mebibyte : free / (is_whole ? 6 : 3));
    const std::uint64_t for_reads = take(free, takes_turns ? free / 2 : free / 12);
    const std::uint64_t usual_batch =
        (is_whole ? 2 * mebibyte : mebibyte / 2) * std::clamp(job.workers.count(), 2U, 16U);
    plan.batch_bytes = std::min(for_reads / 6, takes_turns ? 1024 * mebibyte : usual_batch);
    plan.longest_read = std::min(for_reads / 24, 1024 * mebibyte);
    plan.most_hits = take(free, free / 20) / Lookup::bytes_per_hit;
    plan.tile_bytes = free;
    if (plan.shards) {
        // Else each rank would end up with all that any rank has decoded.
        plan.fetched_bytes = std::min(free / 2, std::max(32 * mebibyte, all.annotation() / ranks));
    } else if (ranks > 1 && free >= 16 * all.annotation()) {
        // There is room to hold most tiles twice, so the ranks share the decoding.
        plan.fetched_bytes = free / (ranks + 1) * ranks;
    }
    job.set_aside(job.memory.usable() - for_shuffles);
    return plan;
}

}  // namespace chromawalk::mpi
