#include "chromawalk/core/index/index.hpp"

#include "chromawalk/core/index/row_cursor.hpp"

namespace chromawalk::index {

void Index::for_each_stretch(std::optional<annotation::Label> label,
                             const std::function<void(Range nodes)>& visit) const {
    kmer::PathCursor paths(graph);
    Range stretch;
    std::uint64_t next_position = 0;
    const auto add = [&](Range nodes) {
        const std::uint64_t position = paths.position_of(nodes.begin);
        if (position != next_position) {
            if (!stretch.empty()) visit(stretch);
            stretch.begin = nodes.begin;
        }
        stretch.end = nodes.end;
        next_position = position + nodes.size();
    };
    if (label) {
        for (std::size_t block = 0; block < rows.blocking().count(); ++block) {
            const auto some = rows.pin(rows.blocking().numbers_of(block).begin);
            for (const annotation::RowId row : labels.rows_of(*label, some->indices())) add((*some)[row]);
        }
    } else if (graph.complete) {
        for (RowCursor row(*this, {0, node_count()}); row.next();) {
            if (!row.labels().empty()) add(row.nodes());
        }
    } else {
        while (stretch.end < node_count()) add(paths.rest_of_path(stretch.end));
    }
    if (!stretch.empty()) visit(stretch);
}

}  // namespace chromawalk::index
