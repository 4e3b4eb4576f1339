#include "chromawalk/mpi/index/build/graph/row_writer.hpp"

#include <algorithm>
#include <vector>

#include "chromawalk/core/radix_sort.hpp"
#include "chromawalk/mpi/index/build/graph/segment_pieces.hpp"
#include "chromawalk/mpi/index/build/row_file.hpp"
#include "chromawalk/mpi/index/build/work_files.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"

namespace chromawalk::mpi {
namespace {

/// Calls `visit(first node, labels)` for each row, in order.
template <class Visit>
void for_each_row(const Parcels& parcels, Visit visit) {
    for (std::size_t i = 0; i < parcels.size(); ++i) {
        if (i + 1 < parcels.size() && parcels[i + 1].key == parcels[i].key) continue;
        visit(parcels[i].key,
              annotation::LabelSet(parcels[i].words, static_cast<std::uint32_t>(parcels[i].tag)));
    }
}

struct RowStart {
    kmer::NodeId node;

    [[nodiscard]] std::uint64_t key() const { return node; }
};

using RowStarts = Shuffle<RowStart>;

std::vector<kmer::NodeId> sorted_starts(const RowStarts& starts, const Slice& slice) {
    std::vector<kmer::NodeId> nodes;
    for (const RowStart start : starts.read(slice)) nodes.push_back(start.node);
    radix_sort(nodes, std::identity{});
    return nodes;
}

/// Replaces the node at which each arc is by its row, and sends the arc to the owner of its other end.
void name_rows(Job& job, RowStarts& starts, Shuffle<Arc>& arcs, Shuffle<Arc>& turned) {
    const Slices slices(job, {&starts, &arcs});
    const std::vector<std::uint64_t> before =
        slices.sums_before([&](const Slice& slice) { return starts.read(slice).size(); });
    slices.consume({&arcs}, [&](const Slice& slice, unsigned worker) {
        const std::vector<kmer::NodeId> rows = sorted_starts(starts, slice);
        for (const Arc& arc : arcs.read(slice)) {
            const std::uint64_t started = std::ranges::upper_bound(rows, arc.at) - rows.begin();
            turned.push(worker, {arc.other, before[slice.index] + started - 1});
        }
    });
}

/// Compaction reports last edges only where labels change or a path ends, so just at the last nodes of rows.
void write_last_rows(Job& job, RowStarts& starts, Shuffle<Arc>& edges, std::uint64_t row_count,
                     SharedFile& file) {
    Shuffle<Arc> by_target(job, starts.sharding());
    Shuffle<Arc> by_row(job, Sharding(job, row_count, 2 * sizeof(Arc) * row_count));
    name_rows(job, starts, edges, by_target);
    name_rows(job, starts, by_target, by_row);
    Pieces pieces(job);
    Slices(job, {&by_row}).consume([&](const Slice& slice, unsigned) {
        std::vector<std::uint64_t> targets(slice.keys.size(), work::no_row);
        for (const Arc& arc : by_row.read(slice)) targets[arc.at - slice.keys.begin] = arc.other;
        pieces.add(slice.index, targets);
    });
    file.add(work::last_rows, pieces);
}

}  // namespace

std::uint64_t write_rows(Job& job, NodeOrder& nodes, const io::IndexContent& content, bool with_last,
                         SharedFile& file) {
    RowStarts starts(job, nodes.rows.sharding());
    RowPieces labels(job);
    Slices(job, {&nodes.rows}, 5).consume([&](const Slice& slice, unsigned worker) {
        const Parcels parcels = nodes.rows.read(slice);
        std::vector<annotation::LabelSet> sets;
        for_each_row(parcels, [&](kmer::NodeId node, annotation::LabelSet set) {
            starts.push(worker, {node});
            sets.push_back(set);
        });
        labels.add(slice.index, sets);
    });
    labels.write(file);

    const Slices slices(job, {&starts});
    SegmentPieces segments(job, {content.nodes(), starts.total()});
    slices.for_each([&](const Slice& slice, unsigned) {
        segments.add(slice.index, slice.keys, sorted_starts(starts, slice));
    });
    segments.write(file, io::datasets::row_starts);
    if (with_last) write_last_rows(job, starts, nodes.last_edges, starts.total(), file);
    return starts.total();
}

}  // namespace chromawalk::mpi
