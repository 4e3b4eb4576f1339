#include "chromawalk/io/index/stored_panels.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "chromawalk/core/narrow.hpp"

namespace chromawalk::io {

StoredPanels::StoredPanels(const IndexFile& file)
    : LabelMatrix(file.content().rows, file.content().labels), file_(file), starts_{{0, 0, 0, 0}} {
    for (const PanelSize& size : file.store().read<PanelSize>(datasets::panels)) {
        const PanelSize last = starts_.back();
        starts_.push_back(
            {last.rows + size.rows, last.shape + size.shape, last.marks + size.marks, last.lows + size.lows});
    }
    // Adjacent successors lead at most into the next panel. Others lead anywhere.
    const bool jumps =
        file.store().has(datasets::targets) && file.store().dataset(datasets::targets).bits > 0;
    most_kept_ = jumps ? starts_.size() : 2;
}

std::uint64_t StoredPanels::most_bytes() const {
    std::vector<std::uint64_t> bytes;
    for (std::size_t i = 0; i + 1 < starts_.size(); ++i) {
        const std::uint64_t pool =
            starts_[i + 1].marks - starts_[i].marks + starts_[i + 1].lows - starts_[i].lows;
        bytes.push_back(pool / 4 + 2 * (starts_[i + 1].shape -
                                        starts_[i].shape));  // a node grows from ~20 bits to 40 bytes
    }
    std::ranges::sort(bytes, std::greater{});
    bytes.resize(std::min(bytes.size(), most_kept_));
    return std::reduce(bytes.begin(), bytes.end());
}

const annotation::Panels& StoredPanels::panel(std::size_t index) const {
    for (const auto& [number, panel] : kept_) {
        if (number == index) return *panel;
    }
    if (kept_.size() == most_kept_) kept_.pop_front();
    const auto read = [&](std::string_view name, std::uint64_t PanelSize::*field) {
        return file_.store().read_bits(name, {starts_[index].*field, starts_[index + 1].*field});
    };
    annotation::PanelCode code{
        read(datasets::shape, &PanelSize::shape),
        {read(datasets::marks, &PanelSize::marks), read(datasets::lows, &PanelSize::lows)}};
    const std::array height{narrow<std::uint32_t>(starts_[index + 1].rows - starts_[index].rows)};
    const annotation::Panels::Load load = file_.options().representation().load;
    return *kept_
                .emplace_back(
                    index, std::make_unique<annotation::Panels>(height, label_count(), std::move(code), load))
                .second;
}

annotation::LabelSets StoredPanels::labels_of(std::span<const annotation::RowId> rows,
                                              const Workers& workers) const {
    annotation::LabelSets sets(label_count());
    for (std::vector<annotation::RowId> within; !rows.empty(); rows = rows.subspan(within.size())) {
        const std::size_t index =
            std::ranges::upper_bound(starts_, rows.front(), {}, &PanelSize::rows) - starts_.begin() - 1;
        within.assign(rows.begin(), std::ranges::lower_bound(rows, starts_.at(index + 1).rows));
        for (annotation::RowId& row : within) row -= starts_[index].rows;
        sets.splice(panel(index).labels_of(within, workers));
    }
    return sets;
}

std::vector<annotation::RowId> StoredPanels::rows_of(annotation::Label label) const {
    std::vector<annotation::RowId> rows;
    for (std::size_t index = 0; index + 1 < starts_.size(); ++index) {
        for (const annotation::RowId row : panel(index).rows_of(label))
            rows.push_back(starts_[index].rows + row);
    }
    return rows;
}

}  // namespace chromawalk::io
