#pragma once

#include <span>

#include "chromawalk/core/counts/counts.hpp"
#include "chromawalk/core/counts/histogram.hpp"
#include "chromawalk/core/query/tile_cache.hpp"

namespace chromawalk::counts {

/// Adds the counts that a label has of the k-mers of `hits`, whose tiles of labels must be in the cache.
void add_read_counts(std::span<const kmer::Hit> hits, const query::TileCache& tiles, Label label,
                     CountCursor& counts, Histogram& out);

}  // namespace chromawalk::counts
