#include "chromawalk/core/counts/read_counts.hpp"

#include <algorithm>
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

void ReadCounts::start(std::span<const kmer::Hit> hits, const query::TileCache& tiles) {
    pieces_.clear();
    for (const kmer::Hit& hit : hits)
        query::TileCache::for_each_piece(hit, [&](Range nodes) {
            pieces_.push_back({nodes, tiles.tile(nodes.begin)});
        });
    std::ranges::sort(pieces_, {}, [](const Piece& piece) { return piece.nodes.begin; });
}

void ReadCounts::add(Label label, Histogram& out) {
    for (const Piece& piece : pieces_) {
        const Uint128 labelled = piece.labels.nodes_of(label);
        const auto kmers_in = [&](Range some) {
            const std::uint64_t offset = some.begin % query::Tile::nodes;
            return ones_within(labelled, {offset, offset + some.size()});
        };
        const unsigned all = kmers_in(piece.nodes);
        if (all == piece.nodes.size()) {
            cursor_.for_each(label, piece.nodes, [&](Range some, Count count) {
                out.add({count, some.size()});
            });
        } else if (all > 0) {
            cursor_.for_each(label, piece.nodes, [&](Range some, Count count) {
                if (const unsigned kmers = kmers_in(some); kmers > 0) out.add({count, kmers});
            });
        }
    }
}

}  // namespace chromawalk::counts
