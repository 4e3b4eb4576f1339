#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "chromawalk/core/block_cache.hpp"
#include "chromawalk/core/counts/tile.hpp"
#include "chromawalk/core/index/index.hpp"

namespace chromawalk::counts {

/// The counts of an index, loaded as they are needed.
struct Counts {
    Label labels;
    BlockCache<bits::CodedBlocks> tiles;
};

/// Reads counts anywhere. It holds on to a few blocks, since a read's labels ask for the same ones in turn.
/// One thread's.
class CountCursor {
public:
    static constexpr unsigned held_blocks = 8;

    explicit CountCursor(const Counts& counts)
        : counts_(counts), blocks_(held_blocks, BlockCursor(counts.tiles)) {}

    /// Valid until the next call.
    [[nodiscard]] Tile tile(std::uint64_t number) {
        left_off_.reset();
        return {blocks_[counts_.tiles.blocking().block_of(number) % held_blocks].at(number)[number],
                counts_.labels};
    }

    /// Calls `visit(some of the nodes, their count)` for all, ascending. The label must have them. It is
    /// quickest if they follow those of the last call.
    template <class Visit>
    void for_each(Label label, Range nodes, Visit visit) {
        nodes.for_each_within(tile_nodes, [&](Range in_tile) {
            const std::uint64_t first = in_tile.begin / tile_nodes * tile_nodes;
            const bool goes_on = left_off_ && left_off_->label == label && left_off_->node > first &&
                                 left_off_->node <= in_tile.begin;
            StepReader steps = goes_on ? left_off_->steps : tile(first / tile_nodes).steps_of(label);
            steps.for_each({in_tile.begin - first, in_tile.end - first}, [&](Range some, Count count) {
                visit(Range{first + some.begin, first + some.end}, count);
            });
            left_off_ = {label, in_tile.end, steps};
        });
    }

private:
    struct Place {
        Label label;
        std::uint64_t node;
        StepReader steps;
    };

    const Counts& counts_;
    std::optional<Place> left_off_;
    std::vector<BlockCursor<bits::CodedBlocks>> blocks_;
};

/// Calls `visit(tile, all its spans)` for each of `tiles`. The spans are in order of label and position,
/// and may be changed.
void for_each_tile(const index::Index& index, const Counts& counts, Range tiles,
                   const std::function<void(std::uint64_t tile, std::vector<Span>& spans)>& visit);

}  // namespace chromawalk::counts
