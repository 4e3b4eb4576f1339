#pragma once

#include <cstdint>
#include <vector>

#include "chromawalk/core/annotation/flat_rows.hpp"
#include "chromawalk/core/bits/rrr_vector.hpp"

namespace chromawalk::annotation {

/// The distinct rows, most frequent first, and for each row a code that is shorter the more frequent it is.
/// Layout: the number of distinct rows, and those as FlatRows; the codes, each its index + 2 without the top
/// bit; an RRR vector that marks where each code starts, and their end.
class Rainbowfish final : public Panel {
public:
    [[nodiscard]] static PanelCode encode(const LabelSets& rows);

    Rainbowfish(PanelReader& reader, std::uint32_t rows, Label labels);

    void find(const bits::Probes& rows, Relations& found) const override;
    [[nodiscard]] std::vector<std::uint32_t> rows_of(Label label) const override;

private:
    [[nodiscard]] std::uint32_t distinct_row(std::uint32_t row) const;

    std::uint32_t rows_;
    FlatRows distinct_;
    bits::BitString codes_;
    bits::RrrVector starts_;
};

}  // namespace chromawalk::annotation
