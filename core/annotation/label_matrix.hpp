#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "chromawalk/core/annotation/panels.hpp"
#include "chromawalk/core/annotation/row_diff.hpp"
#include "chromawalk/core/workers.hpp"

namespace chromawalk::annotation {

/// A binary relation between rows and labels, in any representation. RowSweep goes through many rows.
struct LabelMatrix {
    [[nodiscard]] RowId row_count() const { return panels.row_count(); }
    [[nodiscard]] Label label_count() const { return panels.label_count(); }

    /// The labels of each of `rows`, which ascend. Neighbours cost far less than rows that lie apart.
    [[nodiscard]] LabelSets labels_of(std::span<const RowId> rows, const Workers& workers) const;

    /// Those of `rows` that have `label`, ascending.
    [[nodiscard]] std::vector<RowId> rows_of(Label label, Range rows) const;

    Panels panels;                    // what is stored of each row
    std::optional<RowDiff> row_diff;  // without it, that is its labels
};

}  // namespace chromawalk::annotation
