#include "chromawalk/io/index/index_input.hpp"

#include <algorithm>

#include "chromawalk/core/index/row_chunk.hpp"
#include "chromawalk/io/index/stored_panels.hpp"

namespace chromawalk::io {
namespace {

/// The text of a chunk's rows, and the position of each row's first k-mer in it.
struct ChunkText {
    ChunkText(const StoreReader& file, const kmer::Paths& paths, const index::RowChunk& chunk) {
        if (paths.is_complete()) {
            bits::BitString kmers;
            for (const Range nodes : chunk.parts) {
                starts.push_back(kmers.size() / 2);
                kmers.append(nodes.begin, 2 * paths.spec().k);
            }
            bases = kmer::Bases(std::move(kmers));
            return;
        }
        kmer::Paths::Path path = paths.at_node(chunk.nodes.begin);
        const std::uint64_t first = path.position_of(chunk.nodes.begin);
        for (const Range nodes : chunk.parts) {
            path = paths.at_node(nodes.begin, path);
            starts.push_back(path.position_of(nodes.begin) - first);
        }
        const std::uint64_t end = paths.text_of(path, chunk.parts.back()).end;
        bases = kmer::Bases(file.read_bits(datasets::text, {2 * first, 2 * end}));
    }

    kmer::Bases bases;
    std::vector<std::uint64_t> starts;
};

}  // namespace

IndexInput::IndexInput(const std::string& path)
    : file_(path),
      paths_(file_.load_paths()),
      rows_(file_.load_rows()),
      matrix_(file_.undo_differences(std::make_unique<StoredPanels>(file_))) {}

std::uint64_t IndexInput::bytes_for(const IndexFile& file) {
    std::uint64_t whole = 0;
    for (const std::string_view name :
         {datasets::path_starts.marks, datasets::path_starts.lows, datasets::row_starts.marks,
          datasets::row_starts.lows, datasets::anchors, datasets::turns, datasets::targets}) {
        whole += file.bytes(name);
    }
    constexpr std::uint64_t chunk_bytes = 24U << 20;
    return 2 * whole + StoredPanels(file).most_bytes() + 96 * std::uint64_t{file.content().labels} +
           chunk_bytes;
}

std::vector<Range> IndexInput::cut(std::uint64_t wanted) const {
    constexpr std::uint64_t most_nodes = 1U << 20;
    const std::vector<PanelSize> panels = file_.store().read<PanelSize>(datasets::panels);
    std::vector<Range> ranges;
    annotation::RowId end = 0;
    Range nodes;
    for (const PanelSize& panel : panels) {
        end += panel.rows;
        const auto is_past_panel = [&](kmer::NodeId node) { return rows_.find(node).index() >= end; };
        nodes = {nodes.end, Range{nodes.end, rows_.total()}.first_where(is_past_panel)};
        const std::uint64_t parts = std::min(
            nodes.size(), std::max(divide_up(nodes.size(), most_nodes), divide_up(wanted, panels.size())));
        for (std::uint64_t part = 0; part < parts; ++part) ranges.push_back(nodes.part(part, parts));
    }
    return ranges;
}

void IndexInput::read(Range nodes, std::span<const annotation::Label> renumbered,
                      compaction::SuperKmerSplitter& out) const {
    annotation::LabelSets changes(file_.content().labels);
    const auto flip = [&](annotation::Label label) {
        if (renumbered[label] != dropped) out.flip(renumbered[label]);
    };
    while (!nodes.empty()) {
        const auto chunk =
            file_.store().with_context([&] { return index::RowChunk(rows_, *matrix_, nodes); });
        ChunkText text(file_.store(), paths_, chunk);
        out.assign(std::move(text.bases));
        annotation::LabelSet before;
        std::uint64_t end = 0;
        for (std::size_t row = 0; row < chunk.parts.size(); before = chunk.labels[row++]) {
            changes.clear();
            changes.add_difference(before, chunk.labels[row]).for_each(flip);
            if (text.starts[row] != end) out.skip_to(text.starts[row]);
            end = text.starts[row] + (paths_.is_complete() ? 1 : chunk.parts[row].size());
            out.extend_to(end);
        }
        out.skip_to(end);
        before.for_each(flip);
        nodes.begin = chunk.nodes.end;
    }
}

}  // namespace chromawalk::io
