#include "chromawalk/core/counts/counts.hpp"

#include <utility>

#include "chromawalk/core/index/row_cursor.hpp"
#include "chromawalk/core/radix_sort.hpp"

namespace chromawalk::counts {
namespace {

/// Cuts the stretches that labels have of a tile where their counts change.
void add_counts(const Tile& tile, std::vector<Span>& stretches, std::vector<Span>& spans) {
    radix_sort(stretches, [](const Span& stretch) { return stretch.label; });
    for (auto stretch = stretches.begin(); stretch != stretches.end();) {
        const Label label = stretch->label;
        for (StepReader steps = tile.steps_of(label); stretch != stretches.end() && stretch->label == label;
             ++stretch) {
            steps.for_each({stretch->begin, stretch->end}, [&](Range nodes, Count count) {
                spans.push_back({label, count, static_cast<std::uint16_t>(nodes.begin),
                                 static_cast<std::uint16_t>(nodes.end), true});
            });
        }
    }
}

}  // namespace

void for_each_tile(const index::Index& index, const Counts& counts, Range tiles,
                   const std::function<void(std::uint64_t tile, std::vector<Span>& spans)>& visit) {
    const Range all{0, index.node_count()};
    std::vector<Range> ranges;
    ranges.reserve(tiles.size());
    for (std::uint64_t tile = tiles.begin; tile < tiles.end; ++tile)
        ranges.push_back(all.block(tile, tile_nodes));
    index::RowCursor row(index);
    row.start(std::move(ranges));

    CountCursor cursor(counts);
    std::vector<std::uint16_t> since(counts.labels);  // where each label of the row came, within the tile
    std::vector<Span> stretches;
    std::vector<Span> spans;
    while (row.next()) {
        const std::uint64_t tile = row.nodes().begin / tile_nodes;
        const auto at = static_cast<std::uint16_t>(row.nodes().begin % tile_nodes);
        for (const Label label : row.changes()) {
            if (at > 0 && !row.labels().contains(label)) stretches.push_back({label, 0, since[label], at});
            since[label] = at;
        }
        if (row.nodes().end < all.block(tile, tile_nodes).end) continue;
        const auto end = static_cast<std::uint16_t>(at + row.nodes().size());
        row.labels().view().for_each([&](Label label) {
            stretches.push_back({label, 0, std::exchange(since[label], 0), end});
        });
        add_counts(cursor.tile(tile), stretches, spans);
        visit(tile, spans);
        stretches.clear();
        spans.clear();
    }
}

}  // namespace chromawalk::counts
