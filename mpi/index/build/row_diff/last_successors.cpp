#include "chromawalk/mpi/index/build/row_diff/last_successors.hpp"

#include <memory>
#include <vector>

#include "chromawalk/mpi/index/build/work_files.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"

namespace chromawalk::mpi {
namespace {

using annotation::RowId;

/// What a row knows of the rows that it reaches in `steps` steps, itself included and `ahead` not.
struct Walk {
    RowId row;
    RowId ahead;  // work::no_row once it has passed a sink
    std::uint64_t steps;
    RowId lowest;

    [[nodiscard]] std::uint64_t key() const { return row; }
};

/// A walk on its way to the owner of the row ahead.
struct Question {
    Walk walk;

    [[nodiscard]] std::uint64_t key() const { return walk.ahead; }
};

/// A row on a cycle that becomes its anchor.
struct Cut {
    RowId row;

    [[nodiscard]] std::uint64_t key() const { return row; }
};

std::vector<Walk> in_order(const Shuffle<Walk>& walks, const Slice& slice) {
    std::vector<Walk> ordered(slice.keys.size());
    for (const Walk& walk : walks.read(slice)) ordered[walk.row - slice.keys.begin] = walk;
    return ordered;
}

/// Doubles the walks until each has passed a sink or has more steps than there are rows, and so is on a
/// cycle.
std::unique_ptr<Shuffle<Walk>> walk_out(Job& job, std::uint64_t row_count, const LastRows& last_rows,
                                        Shuffle<Cut>& cuts) {
    const Sharding& sharding = cuts.sharding();
    auto walks = std::make_unique<Shuffle<Walk>>(job, sharding);
    Slices(job, {&cuts}).for_each([&](const Slice& slice, unsigned worker) {
        std::vector<RowId> next = last_rows(slice.keys);
        for (const Cut cut : cuts.read(slice)) next[cut.row - slice.keys.begin] = work::no_row;
        for (RowId row = slice.keys.begin; row < slice.keys.end; ++row)
            walks->push(worker, {row, next[row - slice.keys.begin], 1, row});
    });
    for (std::uint64_t steps = 1; steps < row_count; steps *= 2) {
        Shuffle<Question> questions(job, sharding);
        Slices(job, {walks.get()}).for_each([&](const Slice& slice, unsigned worker) {
            for (const Walk& walk : walks->read(slice)) {
                if (walk.ahead != work::no_row) questions.push(worker, {walk});
            }
        });
        const Slices slices(job, {walks.get(), &questions});
        if (questions.total() == 0) break;
        auto longer = std::make_unique<Shuffle<Walk>>(job, sharding);
        slices.consume([&](const Slice& slice, unsigned worker) {
            const std::vector<Walk> known = in_order(*walks, slice);
            for (const Walk& walk : known) {
                if (walk.ahead == work::no_row) longer->push(worker, walk);
            }
            for (const auto& [walk] : questions.read(slice)) {
                const Walk& rest = known[walk.ahead - slice.keys.begin];
                longer->push(worker, {walk.row, rest.ahead, walk.steps + rest.steps,
                                      std::min(walk.lowest, rest.lowest)});
            }
        });
        walks = std::move(longer);
    }
    return walks;
}

/// The rows that long walks end on are just those on cycles, and a long walk from one of them sees its whole
/// cycle.
void cut_cycles(Job& job, Shuffle<Walk>& walks, Shuffle<Cut>& cuts) {
    Shuffle<Cut> on_cycles(job, walks.sharding());
    Slices(job, {&walks}).for_each([&](const Slice& slice, unsigned worker) {
        for (const Walk& walk : walks.read(slice)) {
            if (walk.ahead != work::no_row) on_cycles.push(worker, {walk.ahead});
        }
    });
    Slices(job, {&walks, &on_cycles}).consume([&](const Slice& slice, unsigned worker) {
        const std::vector<Walk> known = in_order(walks, slice);
        for (const Cut cut : on_cycles.read(slice)) {
            if (known[cut.row - slice.keys.begin].lowest == cut.row) cuts.push(worker, cut);
        }
    });
}

}  // namespace

void find_last_successors(Job& job, std::uint64_t row_count, const LastRows& last_rows,
                          std::uint64_t max_path, const TakeSuccessor& take) {
    const Sharding sharding(job, row_count, 2 * sizeof(Walk) * row_count);
    Shuffle<Cut> no_cuts(job, sharding);
    Shuffle<Cut> cuts(job, sharding);
    cut_cycles(job, *walk_out(job, row_count, last_rows, no_cuts), cuts);

    const std::unique_ptr<Shuffle<Walk>> walks = walk_out(job, row_count, last_rows, cuts);
    Slices(job, {walks.get()}).consume([&](const Slice& slice, unsigned worker) {
        const std::vector<RowId> next = last_rows(slice.keys);
        for (const Walk& walk : walks->read(slice)) {
            const std::uint64_t depth = walk.steps - 1;
            if (max_path > 0 && depth % max_path != 0)
                take(walk.row, next[walk.row - slice.keys.begin], worker);
        }
    });
}

}  // namespace chromawalk::mpi
