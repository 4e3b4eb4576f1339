#pragma once

#include <span>
#include <vector>

#include "chromawalk/core/annotation/label_set.hpp"
#include "chromawalk/core/workers.hpp"

namespace chromawalk::annotation {

/// A binary relation between rows and labels, in any representation.
class LabelMatrix {
public:
    LabelMatrix(RowId rows, Label labels) : rows_(rows), labels_(labels) {}
    LabelMatrix(const LabelMatrix&) = delete;
    LabelMatrix& operator=(const LabelMatrix&) = delete;
    virtual ~LabelMatrix() = default;

    [[nodiscard]] RowId row_count() const { return rows_; }
    [[nodiscard]] Label label_count() const { return labels_; }

    /// The labels of each of `rows`, which ascend strictly. Many rows at once cost far less than one at a
    /// time.
    [[nodiscard]] virtual LabelSets labels_of(std::span<const RowId> rows, const Workers& workers) const = 0;

    /// The rows that have `label`, ascending.
    [[nodiscard]] virtual std::vector<RowId> rows_of(Label label) const = 0;

    [[nodiscard]] virtual bool has(RowId row, Label label) const {
        return labels_of({&row, 1}, Workers())[0].contains(label);
    }

private:
    RowId rows_;
    Label labels_;
};

}  // namespace chromawalk::annotation
