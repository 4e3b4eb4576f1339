#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <utility>
#include <vector>

#include "chromawalk/io/index/index_file.hpp"

namespace chromawalk::io {

/// The panels of an index, read from the file as they are asked for. One thread's.
/// It reads parts of datasets, so their checksums must have been verified.
class StoredPanels final : public annotation::LabelMatrix {
public:
    explicit StoredPanels(const IndexFile& file);

    /// The most memory that it takes when the index's rows are decoded in order.
    [[nodiscard]] std::uint64_t most_bytes() const;

    [[nodiscard]] annotation::LabelSets labels_of(std::span<const annotation::RowId> rows,
                                                  const Workers& workers) const override;
    [[nodiscard]] std::vector<annotation::RowId> rows_of(annotation::Label label) const override;

private:
    [[nodiscard]] const annotation::Panels& panel(std::size_t index) const;

    const IndexFile& file_;
    std::vector<PanelSize> starts_;  // the sums over the panels before each
    std::size_t most_kept_;
    mutable std::deque<std::pair<std::size_t, std::unique_ptr<annotation::Panels>>> kept_;
};

}  // namespace chromawalk::io
