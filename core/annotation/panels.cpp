#include "chromawalk/core/annotation/panels.hpp"

#include <algorithm>
#include <numeric>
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

Panels::Panels(std::span<const std::uint32_t> heights, Label labels, PanelCode code, Load load)
    : LabelMatrix(std::accumulate(heights.begin(), heights.end(), RowId{0}), labels) {
    PanelReader reader(std::move(code));
    for (const std::uint32_t height : heights) {
        panels_.push_back(load(reader, height, labels));
        starts_.push_back(starts_.back() + height);
    }
    if (!reader.done()) PanelReader::refuse();
}

LabelSets Panels::labels_of(std::span<const RowId> rows, const Workers& workers) const {
    // Every task visits the top of a tree again, so there are few of them.
    constexpr std::size_t least_rows = 1024;
    const std::size_t tasks = std::min<std::size_t>(divide_up(rows.size(), least_rows), 2 * workers.count());
    std::vector<LabelSets> parts;
    for (std::size_t task = 0; task < tasks; ++task) parts.emplace_back(label_count());
    workers.for_each(tasks, [&](std::size_t task, unsigned) {
        const Range part = Range{0, rows.size()}.part(task, tasks);
        decode(rows.subspan(part.begin, part.size()), parts[task]);
    });
    LabelSets sets(label_count());
    for (LabelSets& part : parts) sets.splice(std::move(part));
    return sets;
}

void Panels::decode(std::span<const RowId> rows, LabelSets& sets) const {
    std::vector<bits::Probe> probes;
    std::vector<Panel::Relation> found;
    std::vector<Label> labels;
    for (; !rows.empty(); rows = rows.subspan(probes.size())) {
        const std::size_t panel = std::ranges::upper_bound(starts_, rows.front()) - starts_.begin() - 1;
        probes.clear();
        for (std::uint32_t tag = 0; tag < rows.size() && rows[tag] < starts_.at(panel + 1); ++tag) {
            probes.push_back({static_cast<std::uint32_t>(rows[tag] - starts_[panel]), tag});
        }
        panels_[panel]->find(probes, found);

        std::vector<std::size_t> bounds(probes.size() + 1);
        for (const Panel::Relation relation : found) ++bounds[relation.tag];
        std::inclusive_scan(bounds.begin(), bounds.end(), bounds.begin());
        labels.resize(found.size());
        for (; !found.empty(); found.pop_back()) labels[--bounds[found.back().tag]] = found.back().label;
        for (std::size_t tag = 0; tag < probes.size(); ++tag) {
            sets.add(std::span(labels).subspan(bounds[tag], bounds[tag + 1] - bounds[tag]));
        }
    }
}

std::vector<RowId> Panels::rows_of(Label label) const {
    std::vector<RowId> rows;
    for (std::size_t panel = 0; panel < panels_.size(); ++panel) {
        for (const std::uint32_t row : panels_[panel]->rows_of(label)) rows.push_back(starts_[panel] + row);
    }
    return rows;
}

}  // namespace chromawalk::annotation
