#pragma once

#include <memory>

#include "chromawalk/core/annotation/label_matrix.hpp"
#include "chromawalk/core/annotation/successors.hpp"

namespace chromawalk::annotation {

/// A label matrix in which each row is stored as its difference from its successor's, and an anchor in full.
/// Invariant: following successors from any row reaches an anchor within `max_path` steps.
class RowDiff final : public LabelMatrix {
public:
    RowDiff(std::unique_ptr<const LabelMatrix> differences, Successors successors, std::uint64_t max_path);

    /// Rows on the same way to an anchor are decoded once. Throws if one of them breaks the invariant.
    [[nodiscard]] LabelSets labels_of(std::span<const RowId> rows, const Workers& workers) const override;
    [[nodiscard]] std::vector<RowId> rows_of(Label label) const override;

private:
    struct Forest;

    [[nodiscard]] Forest ways_to_anchors(std::span<const RowId> rows) const;
    void check_path(RowId row, std::uint64_t steps) const;

    std::unique_ptr<const LabelMatrix> differences_;
    Successors successors_;
    std::uint64_t max_path_;
};

}  // namespace chromawalk::annotation
