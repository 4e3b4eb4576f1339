#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/intervals/interval.hpp"
#include "chromawalk/core/range.hpp"

// An interval list holds intervals in the order of their tiles, in about one word each:
//
//     the number of blocks; for each block, its first tile and its offset in the list; the blocks
//
// A word of a block has its kind in the low two bits. Three kinds set the tile, the label or the copies for
// all that follows. The fourth is an interval: 11 bits of offset, 11 of length - 1, and a signed step of the
// label. A block starts with all three settings, so reading can start at any. Copies that fill their 30
// bits follow in a further word. In a list with origins, two words after each interval hold its origin.
namespace chromawalk::intervals {

/// Labels must be below this.
inline constexpr annotation::Label label_limit = 1U << 30;

/// There must be an interval. `origins` has one for each, or none.
[[nodiscard]] std::vector<std::uint32_t> encode_list(std::span<const Interval> unsorted,
                                                     std::span<const Origin> origins = {});

/// The start of a list, which tells where its tiles are.
class ListDirectory {
public:
    struct Block {
        std::uint32_t first_tile;
        std::uint32_t offset;
    };

    /// Where the entries stand, given a list's first word.
    [[nodiscard]] static Range entries_in_list(std::uint32_t first_word) { return {1, 1 + 2 * first_word}; }

    ListDirectory(std::span<const std::uint32_t> entries, std::uint64_t list_words);

    /// The last one only marks the end.
    [[nodiscard]] std::span<const Block> blocks() const { return blocks_; }

    /// The words of the blocks that may hold some of `tiles`.
    [[nodiscard]] Range words_of(Range tiles) const;

private:
    std::vector<Block> blocks_;
};

struct TileIntervals {
    std::vector<Interval> intervals;
    std::vector<Origin> origins;  // of each, if the lists have them
};

/// Decodes consecutive blocks of a list.
class ListReader {
public:
    explicit ListReader(std::vector<std::uint32_t> blocks, bool has_origins = false)
        : words_(std::move(blocks)), has_origins_(has_origins) {}

    /// Appends the intervals of a tile, and skips those before it. Tiles must be asked for in order.
    void read_tile(std::uint32_t tile, TileIntervals& out) {
        if (tile_ <= tile) decode(tile, out);
    }

private:
    void decode(std::uint32_t tile, TileIntervals& out);

    std::vector<std::uint32_t> words_;
    bool has_origins_;
    std::size_t next_ = 0;
    std::uint32_t tile_ = 0;
    annotation::Label label_ = 0;
    std::uint32_t copies_ = 0;
};

}  // namespace chromawalk::intervals
