#include "chromawalk/core/annotation/label_matrix.hpp"

#include <algorithm>

#include "chromawalk/core/annotation/row_sweep.hpp"

namespace chromawalk::annotation {

LabelSets LabelMatrix::labels_of(std::span<const RowId> rows, const Workers& workers) const {
    // Every task visits the top of a tree again, so there are few of them.
    constexpr std::size_t least_rows = 1024;
    const std::size_t tasks = std::min<std::size_t>(divide_up(rows.size(), least_rows), 2 * workers.count());
    std::vector<LabelSets> parts;
    for (std::size_t task = 0; task < tasks; ++task) parts.emplace_back(label_count());
    workers.for_each(tasks, [&](std::size_t task, unsigned) {
        RowSweep sweep(*this);
        for (Range left = Range{0, rows.size()}.part(task, tasks); !left.empty(); ++left.begin) {
            sweep.move_to_first(rows.subspan(left.begin, left.size()));
            parts[task].add(sweep.labels().view());
        }
    });
    LabelSets sets(label_count());
    for (LabelSets& part : parts) sets.splice(std::move(part));
    return sets;
}

std::vector<RowId> LabelMatrix::rows_of(Label label, Range rows) const {
    if (!row_diff) return panels.rows_of(label, rows);
    const std::uint64_t reach = row_diff->jumps ? row_count() : std::min(row_diff->max_path, row_count()) + 1;
    const Range near{rows.begin - std::min(rows.begin, reach), std::min(rows.end + reach, row_count())};
    bits::BitString flips(near.size());
    for (const RowId row : panels.rows_of(label, near)) flips.set(row - near.begin);

    BlockCursor successors(row_diff->successors);
    bits::BitString known(near.size());
    bits::BitString has_label(near.size());
    std::vector<RowId> found;
    std::vector<RowId> way;
    for (RowId row = rows.begin; row < rows.end; ++row) {
        std::optional<RowId> at = row;
        for (; at && !known[*at - near.begin]; at = successors.at(*at).of(*at)) {
            row_diff->check_path(row, way.size());
            way.push_back(*at - near.begin);
        }
        for (bool has = at && has_label[*at - near.begin]; !way.empty(); way.pop_back()) {
            has ^= flips[way.back()];
            if (has) has_label.set(way.back());
            known.set(way.back());
        }
        if (has_label[row - near.begin]) found.push_back(row);
    }
    return found;
}

}  // namespace chromawalk::annotation
