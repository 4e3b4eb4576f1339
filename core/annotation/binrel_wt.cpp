#include "chromawalk/core/annotation/binrel_wt.hpp"

#include <algorithm>
#include <type_traits>

namespace chromawalk::annotation {

template <class Bits>
PanelCode BinRelWt<Bits>::encode(const LabelSets& rows) {
    bits::BitString row_starts;
    std::vector<Label> string;
    for (const LabelSet row : rows) {
        row_starts.append_bit(true);
        row_starts.append_zeros(row.size());
        row.for_each([&](Label label) { string.push_back(label); });
    }
    row_starts.append_bit(true);

    bits::BitString tree;
    for (unsigned bit = bits::width_below(rows.label_count()); bit-- > 0;) {
        const auto is_zero = [bit](Label label) { return (label >> bit & 1) == 0; };
        for (const Label label : string) tree.append_bit(!is_zero(label));
        std::stable_partition(string.begin(), string.end(), is_zero);
    }
    PanelCode code;
    code.append_block(bits::RrrVector::encode(row_starts));
    code.append_block(std::is_same_v<Bits, bits::RrrVector> ? bits::RrrVector::encode(tree) : tree);
    return code;
}

template <class Bits>
BinRelWt<Bits>::BinRelWt(PanelReader& reader, std::uint32_t rows, Label labels)
    : rows_(rows),
      levels_(bits::width_below(labels)),
      row_starts_(reader.block()),
      tree_(reader.block()),
      length_(row_starts_.size() - rows - 1) {
    if (tree_.size() != levels_ * length_) PanelReader::refuse();
    for (unsigned level = 0; level <= levels_ && length_ > 0 && levels_ > 0; ++level) {
        ones_before_.push_back(tree_.rank(level * length_));
    }
}

template <class Bits>
std::uint64_t BinRelWt<Bits>::descend(unsigned level, std::uint64_t position, bool bit) const {
    const std::uint64_t ones = tree_.rank(level * length_ + position) - ones_before_[level];
    return bit ? length_ - (ones_before_[level + 1] - ones_before_[level]) + ones : position - ones;
}

template <class Bits>
void BinRelWt<Bits>::list_labels(unsigned level, Range positions, std::uint32_t tag, Label prefix,
                                 Relations& found) const {
    if (positions.empty()) return;
    if (level == levels_) {
        found.add(tag, prefix);
        return;
    }
    const Range zeros{descend(level, positions.begin, false), descend(level, positions.end, false)};
    const std::uint64_t all_zeros = length_ - (ones_before_[level + 1] - ones_before_[level]);
    const Range ones{all_zeros + positions.begin - zeros.begin, all_zeros + positions.end - zeros.end};
    list_labels(level + 1, zeros, tag, 2 * prefix, found);
    list_labels(level + 1, ones, tag, 2 * prefix + 1, found);
}

template <class Bits>
void BinRelWt<Bits>::find(const bits::Probes& rows, Relations& found) const {
    const auto first_label = [&](std::uint64_t row) { return row_starts_.select_one(row) - row; };
    rows.for_each_while([&](std::uint32_t row, std::uint32_t tag) {
        list_labels(0, {first_label(row), first_label(row + 1)}, tag, 0, found);
        return !found.is_cut();
    });
}

template <class Bits>
std::vector<std::uint32_t> BinRelWt<Bits>::rows_of(Label label) const {
    // How often the label occurs before a row, up to a constant.
    const auto occurrences_before = [&](std::uint64_t row) {
        std::uint64_t position = row_starts_.select_one(row) - row;
        for (unsigned level = 0; level < levels_; ++level) {
            position = descend(level, position, (label >> (levels_ - 1 - level) & 1) != 0);
        }
        return position;
    };
    std::vector<std::uint32_t> rows;
    if (length_ == 0) return rows;
    const std::uint64_t end = occurrences_before(rows_);
    for (std::uint64_t seen = occurrences_before(0); seen < end; ++seen) {
        const Range left{rows.empty() ? 0 : rows.back() + 1, rows_};
        rows.push_back(static_cast<std::uint32_t>(
            left.first_where([&](std::uint64_t row) { return occurrences_before(row + 1) > seen; })));
    }
    return rows;
}

template class BinRelWt<bits::BitVector>;
template class BinRelWt<bits::RrrVector>;

}  // namespace chromawalk::annotation
