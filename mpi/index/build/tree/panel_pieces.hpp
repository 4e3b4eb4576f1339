#pragma once

#include <cstdint>
#include <vector>

#include "chromawalk/io/index/layout.hpp"
#include "chromawalk/mpi/index/build/row_file.hpp"

namespace chromawalk::mpi {

/// Cuts the rows into panels, and collects their codes.
class PanelPieces {
public:
    /// The cuts depend on the rows alone. A panel is small enough for any memory cap that admits its labels.
    PanelPieces(Job& job, const RowFile& rows);

    /// The blocks of rows of each.
    [[nodiscard]] const std::vector<Range>& panels() const { return panels_; }

    /// Ranks must add ascending ranges of panels.
    void add(std::size_t panel, const annotation::PanelCode& code);

    /// Adds this rank's share of the panels, each encoded whole by one thread.
    void encode_each(Job& job, annotation::PanelCode (*encode)(const annotation::LabelSets& rows));

    /// Collective.
    void write(SharedFile& file);

private:
    const RowFile& rows_;
    std::vector<Range> panels_;
    Pieces sizes_;
    Pieces shape_;
    Pieces marks_;
    Pieces lows_;
};

}  // namespace chromawalk::mpi
