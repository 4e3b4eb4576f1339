#include "chromawalk/mpi/index/build/graph/last_edges.hpp"

#include <algorithm>
#include <vector>

#include "chromawalk/core/numbering.hpp"
#include "chromawalk/core/radix_sort.hpp"
#include "chromawalk/mpi/index/build/work_files.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"

namespace chromawalk::mpi {
namespace {

/// Replaces the node at which each arc is by its row, and sends the arc to the owner of its other end.
void name_rows(Job& job, Shuffle<RowStart>& starts, Shuffle<Arc>& arcs, Shuffle<Arc>& turned) {
    const Slices slices(job, {&starts, &arcs});
    const std::vector<std::uint64_t> before =
        slices.sums_before([&](const Slice& slice) { return starts.read(slice).size(); });
    slices.consume({&arcs}, [&](const Slice& slice, unsigned worker) {
        std::vector<RowStart> rows = starts.read(slice);
        radix_sort(rows, std::mem_fn(&RowStart::key));
        for (const Arc& arc : arcs.read(slice)) {
            const std::uint64_t started =
                std::ranges::upper_bound(rows, arc.at, {}, &RowStart::node) - rows.begin();
            turned.push(worker, {arc.other, before[slice.index] + started - 1});
        }
    });
}

}  // namespace

void join_edge_ends(Job& job, Shuffle<EdgeEnd>& ends, Shuffle<Arc>& edges) {
    Slices(job, {&ends}).consume([&](const Slice& slice, unsigned worker) {
        const std::vector<EdgeEnd> all = ends.read(slice);
        Numbering<Uint128> targets(all.size() / 2);
        std::vector<kmer::NodeId> nodes;
        for (const EdgeEnd& end : all) {
            if (end.is_target && targets.insert(end.kmer) == nodes.size()) nodes.push_back(end.node);
        }
        for (const EdgeEnd& end : all) {
            if (!end.is_target) edges.push(worker, {end.node, nodes.at(targets.find(end.kmer))});
        }
    });
}

void write_last_rows(Job& job, Shuffle<RowStart>& starts, Shuffle<Arc>& edges, SharedFile& file) {
    starts.deliver();
    Shuffle<Arc> by_target(job, starts.sharding());
    Shuffle<Arc> by_row(job, Sharding(job, starts.total(), 2 * sizeof(Arc) * starts.total()));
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

}  // namespace chromawalk::mpi
