#include "chromawalk/core/annotation/panels.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/narrow.hpp"

namespace chromawalk::annotation {

void PanelReader::refuse() {
    throw Inconsistent("the annotation's shape contradicts its bit vectors");
}

PanelReader::PanelReader(PanelCode code)
    : shape_(std::move(code.shape)),
      pool_(std::make_shared<const bits::Pool>(
          bits::Pool{bits::BitVector(code.pool.marks), std::move(code.pool.lows)})) {}

std::uint32_t PanelReader::number(std::uint64_t most) {
    const std::uint64_t value = shape_.read_number(shape_at_);
    if (value > most) refuse();
    return narrow<std::uint32_t>(value);
}

std::uint32_t PanelReader::number_below(std::uint64_t limit) {
    const unsigned width = bits::width_below(limit);
    const std::uint64_t value = shape_.read(shape_at_, width);
    shape_at_ += width;
    if (shape_at_ > shape_.size() || value >= limit) refuse();
    return narrow<std::uint32_t>(value);
}

bits::Subset PanelReader::subset(std::uint32_t universe, std::uint32_t count) {
    const bits::Subset subset(universe, count, mark_at_, low_at_);
    if (!subset.fits(*pool_)) refuse();
    mark_at_ += subset.mark_bits();
    low_at_ += subset.low_bits();
    return subset;
}

bits::EliasFanoCursor PanelReader::elias_fano(const bits::EliasFanoShape& shape) {
    const std::uint64_t first_mark = std::exchange(mark_at_, mark_at_ + shape.mark_bits());
    const std::uint64_t first_low = std::exchange(low_at_, low_at_ + shape.low_bits());
    if (mark_at_ > pool_->marks.size() || low_at_ > pool_->lows.size() ||
        pool_->marks.rank(mark_at_) - pool_->marks.rank(first_mark) != shape.count) {
        refuse();
    }
    return {shape, pool_->marks, first_mark, pool_->lows, first_low};
}

bits::BitString PanelReader::block() {
    const std::uint64_t size = shape_.read_number(shape_at_);
    if (size > pool_->lows.size() - low_at_) refuse();
    low_at_ += size;
    return pool_->lows.slice({low_at_ - size, low_at_});
}

Panels::Panels(std::span<const std::uint32_t> heights, Label labels, Read read, Load load,
               std::uint64_t most_bytes)
    : labels_(labels),
      panels_(
          {heights.size(), 0},
          [heights = std::vector(heights.begin(), heights.end()), labels, read = std::move(read),
           load](Range one) {
              PanelCode code = read(one.begin);
              const auto bytes = bytes_for(code.shape.size(), code.pool.marks.size(), code.pool.lows.size());
              PanelReader reader(std::move(code));
              Loaded loaded{load(reader, heights[one.begin], labels), bytes};
              if (!reader.done()) PanelReader::refuse();
              return loaded;
          },
          most_bytes) {
    for (const std::uint32_t height : heights) starts_.push_back(starts_.back() + height);
}

std::size_t Panels::panel_of(RowId row) const {
    assert(row < row_count());
    return std::ranges::upper_bound(starts_, row) - starts_.begin() - 1;
}

void Panels::find(std::span<const RowId> rows, Relations& found) const {
    bits::Probes probes;
    for (std::uint32_t tag = 0; tag < rows.size() && !found.is_cut();) {
        const std::size_t panel = panel_of(rows[tag]);
        probes.clear(rows.size() - tag);
        for (; tag < rows.size() && rows[tag] < starts_[panel + 1]; ++tag)
            probes.add(rows[tag] - starts_[panel], tag);
        panels_.pin(panel)->panel->find(probes, found);
    }
}

std::vector<RowId> Panels::rows_of(Label label, Range rows) const {
    std::vector<RowId> found;
    for (std::size_t panel = rows.empty() ? starts_.size() : panel_of(rows.begin);
         panel < starts_.size() && starts_[panel] < rows.end; ++panel) {
        for (const std::uint32_t row : panels_.pin(panel)->panel->rows_of(label)) {
            if (rows.contains(starts_[panel] + row)) found.push_back(starts_[panel] + row);
        }
    }
    return found;
}

}  // namespace chromawalk::annotation
