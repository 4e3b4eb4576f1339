#pragma once

#include <memory>
#include <vector>

#include "chromawalk/core/annotation/panels.hpp"

namespace chromawalk::annotation {

/// Each label's rows on their own, Elias-Fano coded unless they are dense.
/// Layout, for each label. Shape: its number of rows. Pool: those rows.
class Columns final : public Panel {
public:
    [[nodiscard]] static PanelCode encode(const LabelSets& rows);

    Columns(PanelReader& reader, std::uint32_t rows, Label labels);

    void find(const bits::Probes& rows, Relations& found) const override;
    [[nodiscard]] std::vector<std::uint32_t> rows_of(Label label) const override;

private:
    std::shared_ptr<const bits::Pool> pool_;
    std::vector<bits::Subset> columns_;
};

}  // namespace chromawalk::annotation
