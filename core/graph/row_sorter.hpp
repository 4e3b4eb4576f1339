#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/graph/edges.hpp"

namespace chromawalk::graph {

/// For make_adjacency: sorts rows in place and merges their repeats. Sorters of different rows may work at
/// once.
class RowSorter {
public:
    /// In a multigraph, `rows.typed` must start with one entry for each copy of an arc, and `ends` of 1.
    RowSorter(Adjacency& rows, Combine combine, Type untyped)
        : rows_(rows), combine_(combine), untyped_(untyped) {}

    /// Returns how many arcs remain at the front of `row`. In a multigraph, the typed edges move to the front
    /// likewise, and `typed.ends` gets their number for each arc.
    std::uint64_t tidy(Node source, Range row);

    [[nodiscard]] std::uint64_t dropped_typed_edges() const { return dropped_; }

private:
    struct Entry {
        Node target;
        Type type;
        double weight;
    };

    std::uint64_t tidy_with_values(Node source, Range row);
    [[nodiscard]] Entry merged(std::span<Entry> copies) const;

    /// Writes the typed edges of one arc from `at` on, and returns their number.
    std::uint64_t keep_each_type(std::span<Entry> copies, std::uint64_t at);
    void count_dropped(std::span<Entry> copies, Type kept);

    Adjacency& rows_;
    Combine combine_;
    Type untyped_;
    std::uint64_t dropped_ = 0;
    std::vector<Entry> entries_;
};

}  // namespace chromawalk::graph
