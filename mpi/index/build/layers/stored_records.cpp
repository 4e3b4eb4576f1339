#include "chromawalk/mpi/index/build/layers/stored_records.hpp"

#include <algorithm>
#include <numeric>

#include "chromawalk/io/index/index_input.hpp"
#include "chromawalk/io/index/layers.hpp"

namespace chromawalk::mpi {
namespace {

constexpr std::uint64_t task_positions = 256 * coordinates::block_positions;

}  // namespace

template <class Visit>
void StoredRecords::for_each_kept(std::uint64_t task, Visit visit) const {
    const Range positions{task * task_positions, (task + 1) * task_positions};
    file_.store().with_context([&] {
        coordinates::RecordCursor records(coordinates_);
        const std::uint64_t first = records.first_from(positions.begin);
        const std::uint64_t end = records.first_from(positions.end);
        for (std::uint64_t number = std::max<std::uint64_t>(first, 1) - 1; number < end; ++number) {
            const coordinates::Record record = records[number];
            const Range own = record.positions.overlap(positions);
            if (renumbered_[record.label] != io::IndexInput::dropped && (number >= first || !own.empty()))
                visit(record, own, records);
        }
    });
}

// Records without letters may start at the very end, so there is a task for that position too.
StoredRecords::StoredRecords(Job& job, const io::IndexFile& file,
                             std::span<const annotation::Label> renumbered)
    : job_(job),
      file_(file),
      renumbered_(renumbered),
      coordinates_(io::open_coordinates(file)),
      tasks_(job.cluster.share({0, coordinates_.letters / task_positions + 1})),
      firsts_(tasks_.size()) {
    job.workers.for_each(tasks_.size(), [&](std::size_t task, unsigned) {
        for_each_kept(tasks_.begin + task,
                      [&](const auto&, Range own, auto&) { firsts_[task] += own.size(); });
    });
    const Range own = job.cluster.exscan(std::reduce(firsts_.begin(), firsts_.end()));
    std::exclusive_scan(firsts_.begin(), firsts_.end(), firsts_.begin(), own.begin);
    letters_ = job.cluster.max(own.end);
}

void StoredRecords::for_each(const VisitRecord& visit_record, const VisitStep& visit_step) const {
    job_.workers.for_each(tasks_.size(), [&](std::size_t task, unsigned worker) {
        coordinates::WayCursor ways(coordinates_);
        std::uint64_t next = firsts_[task];
        const auto visit = [&](const coordinates::Record& record, Range own,
                               coordinates::RecordCursor& records) {
            if (own.begin == record.positions.begin) {
                visit_record(
                    {record.number, {next, next + record.positions.size()}, renumbered_[record.label]},
                    records.name_of(record.number), worker);
            }
            own.for_each_within(coordinates::block_positions, [&](Range some) {
                for (const coordinates::Step& step : ways[some.begin / coordinates::block_positions]) {
                    if (!some.contains(step.position)) continue;
                    visit_step(
                        coordinates::Step::of(next + step.position - own.begin, step.nodes(), step.strand()),
                        worker);
                }
            });
            next += own.size();
        };
        for_each_kept(tasks_.begin + task, visit);
    });
}

}  // namespace chromawalk::mpi
