#include "chromawalk/mpi/index/build/row_diff/successor_stage.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "chromawalk/core/annotation/successors.hpp"
#include "chromawalk/core/radix_sort.hpp"
#include "chromawalk/mpi/index/build/row_diff/last_successors.hpp"
#include "chromawalk/mpi/index/build/work_files.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"

namespace chromawalk::mpi {
namespace {

using annotation::RowId;

/// A row's successor or predecessor, on its way to the owner of the row's block.
struct Neighbour {
    RowId row;
    RowId other;

    [[nodiscard]] std::uint64_t key() const { return row / block_rows; }
};

void find_cheapest_successors(Job& job, const RowFile& rows, std::uint64_t max_path,
                              const TakeSuccessor& take) {
    // Stretches are solved apart, at the price of an anchor each. Their length must not depend on the ranks.
    constexpr std::uint64_t stretch_blocks = 64;
    rows.for_each_of_share(job, stretch_blocks, [&](Range blocks, unsigned worker) {
        std::vector<std::uint32_t> sizes;
        std::vector<std::uint32_t> distances;
        annotation::LabelSets carried(rows.label_count());
        annotation::LabelSet previous;
        rows.for_each_chunk(blocks, [&](Range, const annotation::LabelSets& sets) {
            for (const annotation::LabelSet set : sets) {
                if (!sizes.empty()) distances.push_back(distance(previous, set));
                sizes.push_back(set.size());
                previous = set;
            }
            carried.clear();
            previous = carried.add(previous);
        });
        RowId row = rows.rows_of(blocks).begin;
        for (const annotation::Step step : annotation::cheapest_steps(sizes, distances, max_path)) {
            if (step != annotation::Step::anchor)
                take(row, step == annotation::Step::next ? row + 1 : row - 1, worker);
            ++row;
        }
    });
}

/// The datasets, for the rows of one slice.
struct Streams {
    annotation::SuccessorCode code;
    std::vector<RowId> succ;
    std::vector<RowId> pred;
    bits::BitString pred_boundary;
    std::vector<BlockSize> block_sizes;

    Streams(Range rows, std::vector<Neighbour> successors, std::vector<Neighbour> predecessors,
            unsigned target_width) {
        radix_sort(successors, [](const Neighbour& one) { return one.row; });
        radix_sort(predecessors, [](const Neighbour& one) { return one.other; });
        radix_sort(predecessors, [](const Neighbour& one) { return one.row; });
        for (RowId row = rows.begin; row < rows.end; ++row) {
            if (row % block_rows == 0) block_sizes.emplace_back();
            std::optional<RowId> successor;
            if (succ.size() < successors.size() && successors[succ.size()].row == row) {
                successor = succ.emplace_back(successors[succ.size()].other);
                ++block_sizes.back().succ;
            }
            code.add(row, successor, target_width);
            while (pred.size() < predecessors.size() && predecessors[pred.size()].row == row) {
                pred.push_back(predecessors[pred.size()].other);
                pred_boundary.append_bit(false);
                ++block_sizes.back().pred;
            }
            pred_boundary.append_bit(true);
        }
    }
};

}  // namespace

void find_successors(Job& job, const io::StoreReader& graph, const RowFile& rows,
                     const io::IndexOptions& options, SharedFile& file) {
    // An anchor costs next to nothing here, and a row that resembles its neighbour is seldom one.
    const Sharding blocks(
        job, rows.block_count(), 4 * sizeof(Neighbour) * rows.rows().size(), [&](std::uint64_t block) {
            return block * block_rows + (options.successor == "last" ? 0 : 2 * rows.changes_before(block));
        });
    Shuffle<Neighbour> successors(job, blocks);
    Shuffle<Neighbour> predecessors(job, blocks);
    const auto take = [&](RowId row, RowId successor, unsigned worker) {
        successors.push(worker, {row, successor});
        predecessors.push(worker, {successor, row});
    };
    unsigned target_width = 0;
    if (options.successor == "last") {
        const auto last_rows = [&](Range some) { return graph.read<RowId>(work::last_rows, some); };
        find_last_successors(job, rows.rows().size(), last_rows, options.max_path, take);
        target_width = bits::width_below(rows.rows().size());
    } else {
        find_cheapest_successors(job, rows, options.max_path, take);
    }

    Pieces anchors(job);
    Pieces succ(job);
    Pieces pred(job);
    Pieces pred_boundary(job);
    Pieces block_sizes(job);
    Pieces turns(job);
    Pieces targets(job);
    Slices(job, {&successors, &predecessors}).consume([&](const Slice& slice, unsigned) {
        const Streams streams(rows.rows_of(slice.keys), successors.read(slice), predecessors.read(slice),
                              target_width);
        anchors.add(slice.index, streams.code.anchors);
        succ.add(slice.index, streams.succ);
        pred.add(slice.index, streams.pred);
        pred_boundary.add(slice.index, streams.pred_boundary);
        block_sizes.add(slice.index, streams.block_sizes);
        turns.add(slice.index, streams.code.turns);
        targets.add(slice.index, streams.code.targets);
    });
    file.add(work::anchors, anchors);
    file.add(work::succ, succ);
    file.add(work::pred, pred);
    file.add(work::pred_boundary, pred_boundary);
    file.add(work::block_sizes, block_sizes);
    file.add(io::datasets::turns, turns);
    file.add(io::datasets::targets, targets);
}

}  // namespace chromawalk::mpi
