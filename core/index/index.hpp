#pragma once

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "chromawalk/core/annotation/label_matrix.hpp"
#include "chromawalk/core/kmer/dictionary.hpp"
#include "chromawalk/core/kmer/paths.hpp"

namespace chromawalk::index {

/// A k-mer index in memory: k-mer -> node -> row -> labels.
struct Index {
    kmer::Paths paths;
    kmer::Dictionary dictionary;
    bits::Segments rows;  // of the nodes; none spans two paths
    std::unique_ptr<const annotation::LabelMatrix> labels;
    std::vector<std::string> names;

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
