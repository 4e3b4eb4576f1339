#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "chromawalk/core/annotation/label_matrix.hpp"
#include "chromawalk/core/kmer/graph.hpp"

namespace chromawalk::index {

/// A k-mer index: k-mer -> node -> row -> labels. Its parts are loaded block by block, as they are needed.
struct Index {
    [[nodiscard]] kmer::NodeId node_count() const { return rows.blocking().total; }

    /// Visits the maximal ranges of nodes that lie on one path and have `label`, or any label; ascending.
    void for_each_stretch(std::optional<annotation::Label> label,
                          const std::function<void(Range nodes)>& visit) const;

    /// The sequence of each of these.
    template <class Visit>
    void for_each_sequence(std::optional<annotation::Label> label, Visit visit) const {
        kmer::PathCursor paths(graph);
        for_each_stretch(label, [&](Range nodes) { visit(paths.spell(nodes)); });
    }

    kmer::Graph graph;
    BlockCache<bits::Segments> rows;  // by node; no row that has labels spans two paths
    annotation::LabelMatrix labels;
    std::vector<std::string> names;
};

}  // namespace chromawalk::index
