#pragma once

#include <cstdint>
#include <vector>

#include "chromawalk/core/annotation/panels.hpp"
#include "chromawalk/core/bits/rrr_vector.hpp"

namespace chromawalk::annotation {

/// BinRel-WT: the labels of all rows as one string in a wavelet tree, whose bits are in a BitVector or an
/// RrrVector. Layout: an RRR vector with a one before each row's labels (zeros) and at the end; then the
/// tree, level after level from the top bit down, where each level moves the labels with a zero to the front
/// (a wavelet matrix).
template <class Bits>
class BinRelWt final : public Panel {
public:
    [[nodiscard]] static PanelCode encode(const LabelSets& rows);

    BinRelWt(PanelReader& reader, std::uint32_t rows, Label labels);

    void find(const bits::Probes& rows, Relations& found) const override;
    [[nodiscard]] std::vector<std::uint32_t> rows_of(Label label) const override;

private:
    /// Where the labels with `bit` from `position` of a level on stand in the next level.
    [[nodiscard]] std::uint64_t descend(unsigned level, std::uint64_t position, bool bit) const;
    void list_labels(unsigned level, Range positions, std::uint32_t tag, Label prefix,
                     Relations& found) const;

    std::uint32_t rows_;
    unsigned levels_;
    bits::RrrVector row_starts_;
    Bits tree_;
    std::uint64_t length_;
    std::vector<std::uint64_t> ones_before_;  // each level
};

}  // namespace chromawalk::annotation
