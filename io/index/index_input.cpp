#include "chromawalk/io/index/index_input.hpp"

#include <algorithm>

#include "chromawalk/core/index/row_cursor.hpp"

namespace chromawalk::io {

IndexInput::IndexInput(const std::string& path) : file_(path), index_(file_.open(file_.sweep_bytes(1))) {}

std::uint64_t IndexInput::bytes_for(const IndexFile& file) {
    constexpr std::uint64_t text_bytes = 16U << 20;
    return file.sweep_bytes(1).annotation() + file.table_bytes() +
           annotation::RowSweep::bytes_for(file.content().labels) + text_bytes;
}

std::vector<Range> IndexInput::cut(std::uint64_t wanted) const {
    constexpr std::uint64_t most_nodes = 1U << 20;
    std::vector<annotation::RowId> ends;
    for (const PanelSize& panel : file_.load_panel_sizes())
        ends.push_back((ends.empty() ? 0 : ends.back()) + panel.rows);
    std::vector<Range> ranges;
    Range nodes;
    for (const kmer::NodeId end : file_.first_nodes(ends)) {
        nodes = {nodes.end, end};
        const std::uint64_t parts = std::min(
            nodes.size(), std::max(divide_up(nodes.size(), most_nodes), divide_up(wanted, ends.size())));
        for (std::uint64_t part = 0; part < parts; ++part) ranges.push_back(nodes.part(part, parts));
    }
    return ranges;
}

void IndexInput::read(Range nodes, std::span<const annotation::Label> renumbered,
                      compaction::SuperKmerSplitter& out) const {
    const auto flip = [&](annotation::Label label) {
        if (renumbered[label] != dropped) out.flip(renumbered[label]);
    };
    file_.store().with_context(
        [&] { index_.graph.complete ? read_single_kmers(nodes, flip, out) : read_paths(nodes, flip, out); });
}

template <class Flip>
void IndexInput::read_paths(Range nodes, Flip flip, compaction::SuperKmerSplitter& out) const {
    kmer::PathCursor paths(index_.graph);
    const std::uint64_t last = paths.position_of(nodes.end - 1);
    const std::uint64_t first = paths.position_of(nodes.begin);
    out.assign(index_.graph.bases({first, last + index_.graph.spec.k}));
    index::RowCursor row(index_, nodes);
    std::uint64_t end = 0;
    while (row.next()) {
        std::ranges::for_each(row.changes(), flip);
        const std::uint64_t start = paths.position_of(row.nodes().begin) - first;
        if (start != end) out.skip_to(start);
        out.extend_to(end = start + row.nodes().size());
    }
    out.skip_to(end);
    row.labels().view().for_each(flip);
}

template <class Flip>
void IndexInput::read_single_kmers(Range nodes, Flip flip, compaction::SuperKmerSplitter& out) const {
    for (index::RowCursor row(index_, nodes); row.next();) {
        if (row.labels().empty()) continue;
        const std::uint64_t k = index_.graph.spec.k;
        out.assign(index_.graph.bases({k * row.nodes().begin, k * row.nodes().end}));
        row.labels().view().for_each(flip);
        out.extend_to(1);
        out.skip_to(1);
        row.labels().view().for_each(flip);
    }
}

}  // namespace chromawalk::io
