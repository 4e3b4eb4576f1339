#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "chromawalk/core/annotation/label_matrix.hpp"
#include "chromawalk/core/annotation/mutable_label_set.hpp"

namespace chromawalk::annotation {

/// Goes from row to row of a matrix, and tells which labels change. Under RowDiff the change between a row
/// and its successor is what is stored, so the cost follows the differences and not the rows' sizes. Many
/// rows are decoded at once, in bounded memory. One thread's.
class RowSweep {
public:
    /// It starts before any row, with no labels.
    explicit RowSweep(const LabelMatrix& matrix);

    /// About the memory of one.
    [[nodiscard]] static std::uint64_t bytes_for(Label labels) {
        return 10 * most_relations(labels) + 100 * most_rows(labels) + 6 * std::uint64_t{labels};
    }

    /// Moves to the first of `rows`. Calls should follow for the others, in their order, since some of them
    /// are decoded now. Throws if a row reaches no anchor.
    void move_to_first(std::span<const RowId> rows);

    /// The labels that came or went in the last move, in any order.
    [[nodiscard]] std::span<const Label> changes() const { return changes_; }

    /// Of the current row. Not to be changed.
    [[nodiscard]] MutableLabelSet& labels() { return labels_; }

private:
    /// The labels of `row` are the exclusive or of some stored rows and, unless it `restarts`, of the row
    /// before it.
    struct Move {
        RowId row;
        Range stored;  // in `lists_of_`
        std::uint64_t depth;
        bool restarts;
    };

    /// A stored row that a move needs.
    struct Need {
        RowId row;
        std::size_t place;  // in `lists_of_`
    };

    /// Each decoding may visit all of a tree, which pays only with several relations for each label.
    [[nodiscard]] static std::uint64_t most_relations(Label labels) {
        return std::max<std::uint64_t>(1U << 18, 8 * std::uint64_t{labels});
    }
    [[nodiscard]] static std::size_t most_rows(Label labels) {
        return std::clamp(labels / 4, 1U << 13, 1U << 15);
    }

    void plan(std::span<const RowId> rows);
    [[nodiscard]] bool decode(std::uint64_t most);
    [[nodiscard]] std::optional<RowId> successor_of(RowId row);
    void restart(const Move& move);

    const LabelMatrix& matrix_;
    std::optional<BlockCursor<Successors>> successors_;
    std::optional<Move> current_;
    MutableLabelSet labels_;
    std::span<const Label> changes_;

    std::size_t rows_at_once_ = 1024;
    std::vector<Move> moves_;
    std::size_t next_move_ = 0;
    std::vector<Need> needs_;
    std::vector<RowId> stored_rows_;
    std::vector<std::uint32_t> lists_of_;  // indices into `lists_`
    Lists lists_;
    Relations relations_;

    // The first two are empty between restarts.
    MutableLabelSet changing_;
    std::vector<std::uint8_t> marks_;
    std::vector<Label> changed_;
};

}  // namespace chromawalk::annotation
