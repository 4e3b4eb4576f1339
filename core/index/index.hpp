#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "chromawalk/core/annotation/label_matrix.hpp"
#include "chromawalk/core/kmer/graph.hpp"

namespace chromawalk::index {

/// A k-mer index in memory: k-mer -> node -> row -> labels.
struct Index {
    kmer::Graph graph;
    bits::Segments rows;  // of the nodes; none that has labels spans two paths
    std::unique_ptr<const annotation::LabelMatrix> labels;
    std::vector<std::string> names;

    /// The maximal ranges of nodes that lie on one path and have `label`, or any label; ascending.
    [[nodiscard]] std::vector<Range> stretches(std::optional<annotation::Label> label) const;

    /// The sequence of each of these.
    template <class Visit>
    void for_each_sequence(std::optional<annotation::Label> label, Visit visit) const {
        kmer::Paths::Path path;
        for (const Range nodes : stretches(label)) {
            path = graph.paths.at_node(nodes.begin, path);
            visit(graph.spell(path, nodes));
        }
    }

    /// Calls `visit(row, its part of nodes)` for each row that has some of `nodes`.
    template <class Visit>
    void for_each_row(Range nodes, Visit visit) const {
        for (bits::Segments::Cursor row = rows.find(nodes.begin);; row.next()) {
            const Range all = row.range();
            visit(row.index(), Range{std::max(all.begin, nodes.begin), std::min(all.end, nodes.end)});
            if (all.end >= nodes.end) return;
        }
    }
};

}  // namespace chromawalk::index
