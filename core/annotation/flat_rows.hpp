#pragma once

#include <memory>
#include <vector>

#include "chromawalk/core/annotation/panels.hpp"

namespace chromawalk::annotation {

/// All rows one after the other, as one Elias-Fano coded bit vector.
/// Layout. Shape: the number of relations. Pool: row × labels + label, for each.
class FlatRows final : public Panel {
public:
    [[nodiscard]] static PanelCode encode(const LabelSets& rows);

    FlatRows(PanelReader& reader, std::uint32_t rows, Label labels);

    void find(const bits::Probes& rows, Relations& found) const override;
    [[nodiscard]] std::vector<std::uint32_t> rows_of(Label label) const override;

    /// One row of find(). False once `found` is cut.
    bool add_row(std::uint32_t row, std::uint32_t tag, Relations& found) const;

private:
    std::shared_ptr<const bits::Pool> pool_;
    std::uint32_t rows_;
    std::uint64_t labels_;
    bits::EliasFanoCursor first_;
};

}  // namespace chromawalk::annotation
