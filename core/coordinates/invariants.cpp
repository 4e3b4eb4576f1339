#include "chromawalk/core/coordinates/invariants.hpp"

#include <algorithm>
#include <vector>

#include "chromawalk/core/hash.hpp"

namespace chromawalk::coordinates {

void check_records(const Coordinates& coordinates, Range records) {
    RecordCursor cursor(coordinates);
    for (std::uint64_t number = records.begin; number < records.end; ++number) {
        if (cursor[number].positions.begin > 0 && number == 0)
            throw Inconsistent("its first record does not start at position 0");
    }
}

WayTally check_ways(const Coordinates& coordinates, Range blocks) {
    WayTally tally;
    WayCursor ways(coordinates);
    RecordCursor records(coordinates);
    std::vector<std::uint64_t> tiles;
    for (std::uint64_t block = blocks.begin; block < blocks.end; ++block, tiles.clear()) {
        for (const Step& step : ways[block]) {
            if (step.positions().end + coordinates.way_code.k - 1 > records.at(step.position).positions.end)
                throw Inconsistent("a k-mer reaches past the end of its record");
            tally.kmers += step.kmers;
            for (Range some = tiles_of(step.nodes()); !some.empty(); ++some.begin)
                tiles.push_back(some.begin);
        }
        std::ranges::sort(tiles);
        tiles.erase(std::unique(tiles.begin(), tiles.end()), tiles.end());
        for (const std::uint64_t tile : tiles) tally.posting_hashes += mix(tile, block);
    }
    return tally;
}

std::uint64_t check_postings(const Coordinates& coordinates, Range tiles) {
    std::uint64_t hashes = 0;
    BlockCursor cursor(coordinates.postings);
    std::vector<BlockNumber> postings;
    for (std::uint64_t tile = tiles.begin; tile < tiles.end; ++tile, postings.clear()) {
        PostingCode{coordinates.block_count()}.read(cursor.at(tile)[tile], postings);
        for (const BlockNumber block : postings) hashes += mix(tile, block);
    }
    return hashes;
}

}  // namespace chromawalk::coordinates
