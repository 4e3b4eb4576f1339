#include "chromawalk/mpi/index/export/export_rows.hpp"

#include <algorithm>
#include <atomic>
#include <deque>
#include <iterator>
#include <mutex>
#include <utility>

#include "chromawalk/core/index/compacted_graph.hpp"
#include "chromawalk/io/index/label_tables.hpp"
#include "chromawalk/mpi/index/row_tasks.hpp"
#include "chromawalk/mpi/runtime/collectives.hpp"
#include "chromawalk/mpi/store/ordered_text.hpp"

namespace chromawalk::mpi {
namespace {

using annotation::Label;

constexpr std::uint64_t least_free_for_rows = 16U << 20;

/// Collective.
std::vector<Label> share_group(Job& job, const std::string& path, const io::LabelNames& names) {
    std::vector<Label> members;
    if (job.cluster.is_root() && !path.empty()) {
        io::LabelList list = io::read_label_list(path, names);
        for (const std::string& warning : list.warnings) job.log.warn("{}", warning);
        list.refuse_unknown();
        members = std::move(list.labels);
    }
    return allgatherv(job.cluster, std::move(members));
}

/// Collective.
void report_selected(Job& job, std::uint64_t own_rows, std::uint64_t own_kmers) {
    const std::uint64_t rows = job.cluster.sum(own_rows);
    const std::uint64_t kmers = job.cluster.sum(own_kmers);
    if (rows == 0) return job.log.warn("no k-mer passes the filters");
    job.log.info("{} in {} pass", io::show_count(kmers, "k-mer"), io::show_count(rows, "sequence"));
}

/// Of ascending stretches, joins those that follow each other on a path.
void join_stretches(const kmer::Graph& graph, std::vector<Range>& stretches) {
    kmer::PathCursor paths(graph);
    std::size_t kept = 0;
    std::uint64_t next_position = 0;
    for (const Range nodes : stretches) {
        const std::uint64_t position = paths.position_of(nodes.begin);
        if (kept == 0 || position != next_position) stretches[kept++] = nodes;
        stretches[kept - 1].end = nodes.end;
        next_position = position + nodes.size();
    }
    stretches.resize(kept);
}

}  // namespace

cohort::Selection read_selection(Job& job, const io::IndexFile& file, const ExportOptions& options) {
    const ExportFilter filter = options.filter.value_or(ExportFilter());
    const io::LabelNames names(file.load_names());
    const std::vector<Label> with = share_group(job, filter.with, names);
    const std::vector<Label> without = share_group(job, filter.without, names);
    std::vector<Label> both;
    std::ranges::set_intersection(with, without, std::back_inserter(both));
    if (!both.empty()) {
        throw Error("{}: the label '{}' is also in {} (a label belongs to one group)", filter.without,
                    names[both.front()], filter.with);
    }

    cohort::Selection selection{
        cohort::counts_between(filter.min_frequency, filter.max_frequency, names.size()), {}};
    if (!with.empty())
        selection.groups.push_back({with, cohort::counts_between(filter.with_fraction, 1, with.size())});
    if (!without.empty()) {
        selection.groups.push_back(
            {without, cohort::counts_between(0, filter.without_fraction, without.size())});
    }
    if (options.label) selection.groups.push_back({{file.find_label(*options.label)}, {1, 2}});
    return selection;
}

void write_selected_rows(Job& job, const io::IndexFile& file, const cohort::Selection& selection,
                         io::PresenceFormat format, const std::string& path) {
    constexpr std::uint64_t most_task_bytes = 16U << 20;
    const unsigned threads = job.workers.count();
    const std::uint64_t fixed = RowTasks::bytes_for(job, file) + (2 + threads) * file.name_bytes();
    job.require_memory(fixed + least_free_for_rows, file.store().path());
    job.set_aside(fixed);

    const io::PresenceLayout layout(format, file.load_names(), job.log);
    RowTasks tasks(job, file, most_task_bytes / layout.most_line_bytes());
    std::vector<cohort::Selector> selectors(threads, {selection, file.content().labels});
    std::deque<io::PresenceWriter> writers;
    while (writers.size() < threads) writers.emplace_back(layout, tasks.index().graph);

    std::atomic<std::uint64_t> rows = 0;
    std::atomic<std::uint64_t> kmers = 0;
    const auto write_task = [&](std::uint64_t task, unsigned worker, io::TextBuffer& text) {
        std::uint64_t own_rows = 0;
        std::uint64_t own_kmers = 0;
        for (index::RowCursor& row = tasks.start(task, worker); row.next();) {
            writers[worker].follow(row);
            if (!selectors[worker].accepts_next(row.changes(), row.labels())) continue;
            writers[worker].write(row, text);
            ++own_rows;
            own_kmers += row.nodes().size();
        }
        rows += own_rows;
        kmers += own_kmers;
    };

    // A rank holds its text of a round until the ranks before it are done.
    OrderedText output(job, path, layout.header());
    const std::uint64_t per_round = std::uint64_t{8} * job.cluster.size() * threads;
    for (std::uint64_t round = 0; round < divide_up(tasks.size(), per_round); ++round) {
        const Range own = job.cluster.share(Range{0, tasks.size()}.block(round, per_round));
        output.write(own.size(), [&](std::size_t task, unsigned worker, io::TextBuffer& text) {
            file.store().with_context([&] { write_task(own.begin + task, worker, text); });
        });
        output.end_round();
        job.log.progress("rows", round * per_round, tasks.size());
    }
    output.commit();
    report_selected(job, rows, kmers);
}

std::vector<Range> gather_selected_stretches(Job& job, const io::IndexFile& file,
                                             const cohort::Selection& selection) {
    const std::uint64_t fixed = RowTasks::bytes_for(job, file);
    job.require_memory(fixed + least_free_for_rows, file.store().path());
    RowTasks tasks(job, file);
    std::vector<cohort::Selector> selectors(job.workers.count(), {selection, file.content().labels});

    // Past the memory, stretches are only counted, so that the refusal names a cap that will do.
    constexpr std::uint64_t bytes_per_stretch = 4 * sizeof(Range);
    const std::uint64_t most_stretches = (job.memory.usable() - fixed) / bytes_per_stretch;
    std::mutex mutex;
    std::vector<Range> stretches;
    std::uint64_t count = 0;
    std::uint64_t rows = 0;
    std::uint64_t kmers = 0;
    tasks.for_each_of_share([&](std::uint64_t, unsigned worker, index::RowCursor& row) {
        std::vector<Range> found;
        while (row.next()) {
            if (selectors[worker].accepts_next(row.changes(), row.labels())) found.push_back(row.nodes());
        }
        const std::uint64_t found_rows = found.size();
        join_stretches(tasks.index().graph, found);
        const std::scoped_lock lock(mutex);
        rows += found_rows;
        for (const Range nodes : found) kmers += nodes.size();
        count += found.size();
        if (count <= most_stretches) stretches.insert(stretches.end(), found.begin(), found.end());
    });
    if (const std::uint64_t all = job.cluster.sum(count); all > most_stretches) {
        job.memory.refuse(fixed + index::CompactionBudget::bytes_per_piece * 2 * all,
                          "the unitigs of " + file.store().path());
    }
    report_selected(job, rows, kmers);
    stretches = gatherv(job.cluster, stretches);
    std::ranges::sort(stretches, {}, &Range::begin);
    file.store().with_context([&] { join_stretches(tasks.index().graph, stretches); });
    return stretches;
}

}  // namespace chromawalk::mpi
