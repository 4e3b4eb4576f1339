#pragma once

#include <algorithm>
#include <vector>

#include "chromawalk/core/annotation/label_matrix.hpp"
#include "chromawalk/core/bits/segments.hpp"

namespace chromawalk::index {

/// The rows at the start of a range of nodes, decoded: as many as take a few megabytes at most.
/// The way to go through a whole index.
struct RowChunk {
    RowChunk(const bits::Segments& rows, const annotation::LabelMatrix& matrix, Range wanted)
        : nodes{wanted.begin, wanted.begin}, labels(matrix.label_count()) {
        constexpr std::uint64_t most_words = 1U << 22;
        const std::uint64_t most_rows = std::clamp<std::uint64_t>(
            most_words / annotation::bitmap_words(matrix.label_count()), 1, 1U << 15);
        for (bits::Segments::Cursor row = rows.find(wanted.begin);; row.next()) {
            ids.push_back(row.index());
            parts.push_back({nodes.end, std::min(row.range().end, wanted.end)});
            nodes.end = parts.back().end;
            if (nodes.end == wanted.end || ids.size() == most_rows) break;
        }
        labels = matrix.labels_of(ids, Workers());
    }

    Range nodes;  // a start of those wanted
    std::vector<annotation::RowId> ids;
    std::vector<Range> parts;  // of each row, within `nodes`
    annotation::LabelSets labels;
};

/// Calls `visit(row, its part of nodes, its labels)` for all rows of `nodes`, in order.
template <class Visit>
void for_each_decoded_row(const bits::Segments& rows, const annotation::LabelMatrix& matrix, Range nodes,
                          Visit visit) {
    while (!nodes.empty()) {
        const RowChunk chunk(rows, matrix, nodes);
        for (std::size_t i = 0; i < chunk.ids.size(); ++i)
            visit(chunk.ids[i], chunk.parts[i], chunk.labels[i]);
        nodes.begin = chunk.nodes.end;
    }
}

}  // namespace chromawalk::index
