#include "chromawalk/mpi/index/row_tasks.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "chromawalk/mpi/shuffle/sharding.hpp"

namespace chromawalk::mpi {

RowTasks::RowTasks(Job& job, const io::IndexFile& file, std::uint64_t task_rows)
    : job_(job),
      file_(file),
      rows_(file.content().rows),
      task_rows_(std::clamp<std::uint64_t>(
          std::min(task_rows, divide_up(rows_, std::uint64_t{4} * job.cluster.size() * job.workers.count())),
          1, most_rows)),
      index_(file.open(file.sweep_bytes(job.workers.count()))) {
    while (cursors_.size() < job.workers.count())
        cursors_.emplace_back(index_, Range{}, index::RowCursor::Parts::whole);
}

std::uint64_t RowTasks::bytes_for(const Job& job, const io::IndexFile& file) {
    const io::IndexBytes sweep = file.sweep_bytes(job.workers.count());
    return file.table_bytes() + sweep.text + sweep.annotation() +
           job.workers.count() * annotation::RowSweep::bytes_for(file.content().labels);
}

index::RowCursor& RowTasks::start(std::uint64_t task, unsigned worker) {
    const Range rows = Range{0, rows_}.block(task, task_rows_);
    const std::vector<kmer::NodeId> nodes = file_.first_nodes(std::array{rows.begin, rows.end});
    cursors_[worker].start({{nodes.front(), nodes.back()}});
    return cursors_[worker];
}

index::RowCursor& RowTasks::start(std::span<const annotation::RowId> rows, unsigned worker) {
    std::vector<annotation::RowId> bounds;
    for (const annotation::RowId row : rows) bounds.insert(bounds.end(), {row, row + 1});
    const std::vector<kmer::NodeId> nodes = file_.first_nodes(bounds);
    std::vector<Range> ranges(rows.size());
    for (std::size_t at = 0; at < rows.size(); ++at) ranges[at] = {nodes[2 * at], nodes[2 * at + 1]};
    cursors_[worker].start(std::move(ranges));
    return cursors_[worker];
}

Range RowTasks::share() const {
    constexpr std::uint64_t bytes_per_row = 2;  // a row without changes takes about as long as decoding these
    std::vector<std::uint64_t> first_rows{0};
    std::vector<std::uint64_t> bytes_before{0};
    for (const io::PanelSize& panel : file_.load_panel_sizes()) {
        first_rows.push_back(first_rows.back() + panel.rows);
        bytes_before.push_back(bytes_before.back() + panel.loaded_bytes() + bytes_per_row * panel.rows);
    }
    const auto weight_before = [&](std::uint64_t task) {
        const std::uint64_t row = task * task_rows_;
        const std::size_t next = std::ranges::upper_bound(first_rows, row) - first_rows.begin();
        if (next == first_rows.size()) return bytes_before.back();
        return Range{bytes_before[next - 1], bytes_before[next]}
            .part(row - first_rows[next - 1], first_rows[next] - first_rows[next - 1])
            .begin;
    };
    const Cluster& cluster = job_.cluster;
    return {weighted_quantile(size(), weight_before, cluster.rank(), cluster.size()),
            weighted_quantile(size(), weight_before, cluster.rank() + 1, cluster.size())};
}

void RowTasks::for_each_of_share(const Run& run) {
    const Range own = share();
    job_.workers.for_each(own.size(), [&](std::size_t task, unsigned worker) {
        if (worker == 0) job_.progress(task, own.size());
        file_.store().with_context([&] { run(own.begin + task, worker, start(own.begin + task, worker)); });
    });
}

}  // namespace chromawalk::mpi
