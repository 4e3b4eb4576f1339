#include "chromawalk/core/annotation/columns.hpp"

namespace chromawalk::annotation {

PanelCode Columns::encode(const LabelSets& rows) {
    const auto row_count = static_cast<std::uint32_t>(rows.size());
    PanelCode code;
    for (const std::vector<std::uint32_t>& column : columns_of(rows)) {
        code.shape.append_number(column.size());
        bits::Subset::encode(row_count, column, code.pool);
    }
    return code;
}

Columns::Columns(PanelReader& reader, std::uint32_t rows, Label labels) : pool_(reader.pool()) {
    for (Label label = 0; label < labels; ++label)
        columns_.push_back(reader.subset(rows, reader.number(rows)));
}

void Columns::find(const bits::Probes& rows, Relations& found) const {
    bits::Probes kept;
    for (Label label = 0; label < columns_.size() && !found.is_cut(); ++label) {
        columns_[label].filter(*pool_, rows, kept);
        found.add(kept.tags(), label);
    }
}

std::vector<std::uint32_t> Columns::rows_of(Label label) const {
    return columns_[label].members(*pool_);
}

}  // namespace chromawalk::annotation
