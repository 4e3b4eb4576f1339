#include "chromawalk/mpi/index/build/row_diff/difference_stage.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "chromawalk/mpi/index/build/row_diff/successor_stage.hpp"
#include "chromawalk/mpi/index/build/work_files.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"

namespace chromawalk::mpi {
namespace {

using annotation::LabelSet;
using annotation::LabelSets;
using annotation::RowId;

/// Reads the successor stage's datasets by blocks of rows.
class SuccessorFile {
public:
    SuccessorFile(const io::StoreReader& file, const RowFile& rows)
        : file_(file), rows_(rows), starts_(file.read<BlockSize>(work::block_sizes)) {
        BlockSize before;
        for (BlockSize& block : starts_)
            block = std::exchange(before, {before.succ + block.succ, before.pred + block.pred});
        starts_.push_back(before);
    }

    /// Calls `visit(row, successor)` for each row, with work::no_row for an anchor.
    template <class Visit>
    void for_each_successor(Range blocks, Visit visit) const {
        const Range rows = rows_.rows_of(blocks);
        const bits::BitString anchors = file_.read_bits(work::anchors, rows);
        const auto succ =
            file_.read<RowId>(work::succ, {starts_[blocks.begin].succ, starts_[blocks.end].succ});
        auto next = succ.begin();
        for (RowId row = rows.begin; row < rows.end; ++row)
            visit(row, anchors[row - rows.begin] ? work::no_row : *next++);
    }

    /// Calls `visit(row, predecessor)` for each such pair.
    template <class Visit>
    void for_each_predecessor(Range blocks, Visit visit) const {
        const Range rows = rows_.rows_of(blocks);
        const Range entries{starts_[blocks.begin].pred, starts_[blocks.end].pred};
        const bits::BitString boundary =
            file_.read_bits(work::pred_boundary, {rows.begin + entries.begin, rows.end + entries.end});
        RowId row = rows.begin;
        std::uint64_t at = 0;
        for (const RowId predecessor : file_.read<RowId>(work::pred, entries)) {
            while (boundary[at++]) ++row;
            visit(row, predecessor);
        }
    }

private:
    const io::StoreReader& file_;
    const RowFile& rows_;
    std::vector<BlockSize> starts_;
};

bool in_one_block(RowId a, RowId b) {
    return a / block_rows == b / block_rows;
}

}  // namespace

void find_differences(Job& job, const RowFile& rows, const io::StoreReader& successors, SharedFile& file) {
    const SuccessorFile neighbours(successors, rows);

    // By the predecessor's block; the tag has its place in the block, and below that the size of the set.
    ParcelShuffle sent(job, rows.sharding(job));
    const auto tag_of = [](RowId row, std::uint32_t size) { return (row % block_rows) << 32 | size; };
    constexpr std::uint64_t task_blocks = 16;
    rows.for_each_of_share(job, task_blocks, [&](Range task, unsigned worker) {
        rows.for_each_chunk(task, [&](Range blocks, const LabelSets& sets) {
            neighbours.for_each_predecessor(blocks, [&](RowId row, RowId predecessor) {
                if (in_one_block(row, predecessor)) return;
                const LabelSet set = sets[row - blocks.begin * block_rows];
                sent.push(worker, {predecessor / block_rows, tag_of(predecessor, set.size()), set.words()});
            });
        });
    });

    RowPieces pieces(job);
    Slices(job, {&sent}, 2).consume([&](const Slice& slice, unsigned) {
        const Parcels received = sent.read(slice);
        auto next = received.begin();
        LabelSets differences(rows.label_count());
        RowPieces::Part part(pieces, slice.index, slice.keys.begin * block_rows);
        rows.for_each_chunk(slice.keys, [&](Range blocks, const LabelSets& sets) {
            const RowId first = blocks.begin * block_rows;
            differences.clear();
            neighbours.for_each_successor(blocks, [&](RowId row, RowId successor) {
                if (successor == work::no_row) {
                    differences.add(sets[row - first]);
                } else if (in_one_block(row, successor)) {
                    differences.add_difference(sets[row - first], sets[successor - first]);
                } else {
                    differences.add_difference(sets[row - first],
                                               {next->words, static_cast<std::uint32_t>(next->tag)});
                    ++next;
                }
            });
            for (const LabelSet difference : differences) part.add(difference, difference);
        });
        part.flush();
    });
    pieces.write(file);
}

}  // namespace chromawalk::mpi
