#include "chromawalk/core/index/index.hpp"

#include "chromawalk/core/index/row_chunk.hpp"

namespace chromawalk::index {

std::vector<Range> Index::stretches(std::optional<annotation::Label> label) const {
    std::vector<Range> found;
    kmer::Paths::Path path;
    const auto add = [&](Range nodes) {
        path = graph.paths.at_node(nodes.begin, path);
        if (found.empty() || found.back().end != nodes.begin || nodes.begin == path.nodes.begin)
            found.push_back(nodes);
        found.back().end = nodes.end;
    };
    if (rows.count() == 0) return found;
    if (label) {
        bits::Segments::Cursor cursor = rows.find(0);
        for (const annotation::RowId row : labels->rows_of(*label)) {
            while (cursor.index() < row) cursor.next();
            add(cursor.range());
        }
    } else if (graph.paths.is_complete()) {
        for_each_decoded_row(rows, *labels, {0, rows.total()},
                             [&](annotation::RowId, Range nodes, annotation::LabelSet set) {
                                 if (!set.empty()) add(nodes);
                             });
    } else {
        while (path.nodes.end < rows.total()) add(graph.paths.at_node(path.nodes.end, path).nodes);
    }
    return found;
}

}  // namespace chromawalk::index
