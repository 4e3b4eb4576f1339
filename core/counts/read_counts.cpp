#include "chromawalk/core/counts/read_counts.hpp"

#include <cstdint>

namespace chromawalk::counts {
namespace {

/// The ones among some bits of a word.
unsigned ones_within(Uint128 word, Range within) {
    word = word >> within.begin << (128 - within.size());
    return bits::popcount(static_cast<std::uint64_t>(word)) +
           bits::popcount(static_cast<std::uint64_t>(word >> 64));
}

}  // namespace

void add_read_counts(std::span<const kmer::Hit> hits, const query::TileCache& tiles, Label label,
                     CountCursor& counts, Histogram& out) {
    for (const kmer::Hit& hit : hits) {
        query::TileCache::for_each_piece(hit, [&](Range nodes) {
            const Uint128 labelled = tiles.tile(nodes.begin).nodes_of(label);
            const auto kmers_in = [&](Range some) {
                const std::uint64_t offset = some.begin % query::Tile::nodes;
                return ones_within(labelled, {offset, offset + some.size()});
            };
            const unsigned all = kmers_in(nodes);
            if (all == nodes.size()) {
                counts.for_each(label, nodes, [&](Range some, Count count) {
                    out.add({count, some.size()});
                });
            } else if (all > 0) {
                counts.for_each(label, nodes, [&](Range some, Count count) {
                    if (const unsigned kmers = kmers_in(some); kmers > 0) out.add({count, kmers});
                });
            }
        });
    }
}

}  // namespace chromawalk::counts
