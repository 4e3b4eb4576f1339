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
// label. A block starts with all three settings, so reading can start at any.
namespace chromawalk::intervals {

/// Labels must be below this.
inline constexpr annotation::Label label_limit = 1U << 30;

/// There must be an interval.
[[nodiscard]] std::vector<std::uint32_t> encode_list(std::span<const Interval> unsorted);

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

/// Decodes consecutive blocks of a list.
class ListReader {
public:
    explicit ListReader(std::vector<std::uint32_t> blocks) : words_(std::move(blocks)) {}

    /// Appends the intervals of a tile, and skips those before it. Tiles must be asked for in order.
    void read_tile(std::uint32_t tile, std::vector<Interval>& out) {
        if (tile_ <= tile) decode(tile, out);
    }

private:
    void decode(std::uint32_t tile, std::vector<Interval>& out);

    std::vector<std::uint32_t> words_;
    std::size_t next_ = 0;
    std::uint32_t tile_ = 0;
    annotation::Label label_ = 0;
    std::uint16_t copies_ = 0;
};

}  // namespace chromawalk::intervals
