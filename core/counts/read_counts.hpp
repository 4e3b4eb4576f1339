#pragma once

#include <span>
#include <vector>

#include "chromawalk/core/counts/counts.hpp"
#include "chromawalk/core/counts/histogram.hpp"
#include "chromawalk/core/query/tile_cache.hpp"

namespace chromawalk::counts {

/// Finds the counts that labels have of the k-mers of a read. One thread's.
class ReadCounts {
public:
    explicit ReadCounts(const Counts& counts) : cursor_(counts) {}

    /// The tiles of labels that the hits lie in must stay in the cache until the next call.
    void start(std::span<const kmer::Hit> hits, const query::TileCache& tiles);

    void add(Label label, Histogram& out);

private:
    struct Piece {
        Range nodes;
        query::Tile labels;
    };

    CountCursor cursor_;
    std::vector<Piece> pieces_;  // ascending, so that a tile of counts is gone through once
};

}  // namespace chromawalk::counts
