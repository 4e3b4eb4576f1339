#include "chromawalk/core/annotation/flat_rows.hpp"

namespace chromawalk::annotation {

PanelCode FlatRows::encode(const LabelSets& rows) {
    std::vector<std::uint64_t> cells;
    for (std::uint64_t row = 0; row < rows.size(); ++row) {
        rows[row].for_each([&](Label label) { cells.push_back(row * rows.label_count() + label); });
    }
    const std::uint64_t universe = rows.size() * rows.label_count();
    PanelCode code;
    code.shape.append_number(cells.size());
    bits::encode({universe, cells.size()}, {0, universe}, cells, code.pool.marks, code.pool.lows);
    return code;
}

FlatRows::FlatRows(PanelReader& reader, std::uint32_t rows, Label labels)
    : pool_(reader.pool()),
      rows_(rows),
      labels_(labels),
      first_(reader.elias_fano({rows * labels_, reader.number(rows * labels_)})) {}

void FlatRows::find(const bits::Probes& rows, Relations& found) const {
    rows.for_each_while([&](std::uint32_t row, std::uint32_t tag) { return add_row(row, tag, found); });
}

bool FlatRows::add_row(std::uint32_t row, std::uint32_t tag, Relations& found) const {
    const std::uint64_t begin = row * labels_;
    bits::EliasFanoCursor cell = first_;
    for (cell.seek(begin); Range{begin, begin + labels_}.contains(cell.value()); cell.next())
        found.add(tag, static_cast<Label>(cell.value() - begin));
    return !found.is_cut();
}

std::vector<std::uint32_t> FlatRows::rows_of(Label label) const {
    std::vector<std::uint32_t> rows;
    bits::EliasFanoCursor cell = first_;
    for (std::uint32_t row = 0; row < rows_; ++row) {
        cell.seek(row * labels_ + label);
        if (cell.value() == row * labels_ + label) rows.push_back(row);
    }
    return rows;
}

}  // namespace chromawalk::annotation
