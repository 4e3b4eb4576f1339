#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/index/row_cursor.hpp"
#include "chromawalk/core/query/tile.hpp"

namespace chromawalk::query {

/// Turns the changes from row to row into tiles. One thread's.
///
/// If a tile's first node has many labels, they share an interval over all of it. The other intervals are
/// where a label differs from that; so most of a collection's conserved sequence costs nothing.
class alignas(unshared) TileBuilder {
public:
    explicit TileBuilder(const index::Index& index);

    /// About the memory of one.
    [[nodiscard]] static std::uint64_t bytes_for(Label labels) {
        return annotation::RowSweep::bytes_for(labels) + 24 * std::uint64_t{labels};
    }

    /// Passes the ascending `blocks` to `take`, while that returns true.
    void build(std::span<const std::uint64_t> blocks, const std::function<bool(TileBlock)>& take);

private:
    /// Where an interval starts: 1 + twice the offset, plus 1 if the label is absent in it. 0 is none.
    using Start = std::uint16_t;

    struct Ending {
        Label label;
        Start start;
    };

    void add_tile(Range nodes);
    void change(std::span<const Label> labels, unsigned offset);
    void end_intervals(std::span<const Ending> endings, unsigned offset);
    void write_tile();

    const index::Index& index_;
    Label labels_;
    index::RowCursor rows_;
    std::vector<Start> starts_;   // by label
    std::vector<Label> started_;  // in this tile; some may have ended, and started again
    std::vector<Ending> endings_;
    std::vector<std::uint64_t> singles_;  // as an Interval, with all of the label
    std::vector<std::uint32_t> shared_;
    std::vector<std::uint32_t> bitmaps_;
    std::vector<std::uint32_t> block_;
};

}  // namespace chromawalk::query
