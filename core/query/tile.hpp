#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/annotation/label_set.hpp"
#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/kmer/kmer.hpp"

namespace chromawalk::query {

using annotation::Label;

/// Some nodes of a tile that a label has or, if `from` is past `to`, lacks after all.
/// Layout, from the top: the low 16 bits of the label, 8 for `from` and 8 for `to`.
struct Interval {
    [[nodiscard]] static Interval of(Label label, unsigned from, unsigned to) {
        return {label << 16 | from << 8 | to};
    }

    [[nodiscard]] unsigned label() const { return word >> 16; }
    [[nodiscard]] unsigned from() const { return word >> 8 & 0xff; }
    [[nodiscard]] unsigned to() const { return word & 0xff; }

    std::uint32_t word;
};

/// The labels of consecutive nodes, decoded for counting: a label costs where it comes and goes, not in every
/// row. With W(i) the k-mers of a read on the nodes before the i-th, an interval adds W(to) - W(from) to the
/// count of its label. An interval that many labels share is held once, with a bitmap of them.
///
/// A view of these words: the number of shared intervals; for each group of 65,536 labels, the number of
/// single intervals up to its end; the shared intervals; the single ones, by label; the bitmaps.
class Tile {
public:
    static constexpr unsigned nodes = 128;
    static constexpr Label group_labels = 1U << 16;

    /// Tiles are decoded, kept and sent in blocks: the offset of each of its tiles, and then the tiles.
    static constexpr unsigned per_block = 8;
    static constexpr unsigned block_nodes = per_block * nodes;

    [[nodiscard]] static std::uint32_t groups_of(Label labels) { return labels / group_labels + 1; }

    /// The tile of `node`, in the words of its block.
    Tile(const std::uint32_t* block, kmer::NodeId node, Label labels)
        : words_(block + block[node / nodes % per_block]), labels_(labels) {}

    void prefetch() const {
        for (std::size_t line = 0; line < 4; ++line) prefetch_line(words_ + 16 * line);
    }

    [[nodiscard]] std::span<const std::uint32_t> shared() const {
        return {words_ + 1 + groups_of(labels_), words_[0]};
    }

    /// The labels of a shared interval.
    [[nodiscard]] const std::uint32_t* bitmap(std::size_t index) const {
        return first_single() + single_count() + index * annotation::bitmap_words(labels_);
    }

    [[nodiscard]] std::uint32_t single_count() const { return words_[groups_of(labels_)]; }

    [[nodiscard]] std::span<const std::uint32_t> singles(std::uint32_t group) const {
        return {first_single() + (group == 0 ? 0 : words_[group]), first_single() + words_[group + 1]};
    }

    /// A bit for each node that has `label`.
    [[nodiscard]] Uint128 nodes_of(Label label) const;

    /// The number of labels of a node.
    [[nodiscard]] Label labels_at(unsigned offset) const;

private:
    [[nodiscard]] const std::uint32_t* first_single() const { return shared().data() + words_[0]; }

    const std::uint32_t* words_;
    Label labels_;
};

/// The words of a block of tiles.
struct TileBlock {
    std::uint64_t number;
    std::vector<std::uint32_t> words;
};

}  // namespace chromawalk::query
