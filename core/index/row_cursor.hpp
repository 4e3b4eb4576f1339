#pragma once

#include <span>
#include <vector>

#include "chromawalk/core/annotation/row_sweep.hpp"
#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/index/index.hpp"

namespace chromawalk::index {

/// Goes through the rows of some nodes: the way to go through a whole index. One thread's.
class alignas(unshared) RowCursor {
public:
    /// Whether a row comes in a part for each block of the index that it touches, or in one.
    enum class Parts : std::uint8_t { by_block, whole };

    explicit RowCursor(const Index& index, Range nodes = {}, Parts parts = Parts::by_block)
        : blocks_(index.rows), sweep_(index.labels), joins_parts_(parts == Parts::whole) {
        start({nodes});
    }

    /// Goes on with other nodes. No part spans two of their ranges.
    void start(std::vector<Range> nodes);

    /// Moves to the next part of a row. False at the end.
    bool next() {
        if (++at_ >= parts_.size() && !list_parts()) return false;
        sweep_.move_to_first(std::span(rows_).subspan(at_));
        return true;
    }

    [[nodiscard]] annotation::RowId row() const { return rows_[at_]; }
    [[nodiscard]] Range nodes() const { return parts_[at_]; }

    /// Not to be changed.
    [[nodiscard]] annotation::MutableLabelSet& labels() { return sweep_.labels(); }

    /// The labels that came or went since the part before, in any order. Before the first there are none.
    [[nodiscard]] std::span<const annotation::Label> changes() const { return sweep_.changes(); }

private:
    bool list_parts();

    BlockCursor<bits::Segments> blocks_;
    annotation::RowSweep sweep_;
    bool joins_parts_;
    std::vector<Range> unlisted_;  // last first
    std::vector<annotation::RowId> rows_;
    std::vector<Range> parts_;
    std::size_t at_ = 0;
};

}  // namespace chromawalk::index
