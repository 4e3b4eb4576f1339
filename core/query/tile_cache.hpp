#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/kmer/hit.hpp"
#include "chromawalk/core/query/tile.hpp"

namespace chromawalk::query {

/// Blocks of tiles, kept from batch to batch. Those that the reads in hand need are pinned; of the others,
/// the longest unused go first. Many threads may read it, or one may change it.
class TileCache {
public:
    explicit TileCache(Label labels) : labels_(labels), slots_(64) {}

    [[nodiscard]] Label label_count() const { return labels_; }
    [[nodiscard]] std::uint64_t bytes() const { return bytes_; }
    [[nodiscard]] std::uint64_t pinned_bytes() const { return pinned_bytes_; }

    /// The words of a block; none if it is not here.
    [[nodiscard]] std::span<const std::uint32_t> block(std::uint64_t number) const {
        return slots_[slot_of(number)].words;
    }

    /// The tile of a node, whose block must be here.
    [[nodiscard]] Tile tile(kmer::NodeId node) const {
        assert(!block(node / Tile::block_nodes).empty());
        return {block(node / Tile::block_nodes).data(), node, labels_};
    }

    /// Finding a tile takes three reads from memory, each at an address that the one before gives.
    enum class Step : std::uint8_t { slot, block, tile };

    /// Fetches what one step reads, which should be some time after the step before it.
    void prefetch(kmer::NodeId node, Step step) const {
        const std::uint64_t number = node / Tile::block_nodes;
        if (step == Step::tile) return tile(node).prefetch();
        step == Step::slot ? prefetch_line(&slots_[home_of(number)]) : prefetch_line(block(number).data());
    }

    /// Calls `visit(some nodes of a hit, all in one tile)` for all of them, in the order of the read.
    template <class Visit>
    static void for_each_piece(const kmer::Hit& hit, Visit visit) {
        const Range all = hit.nodes();
        const Range tiles{all.begin / Tile::nodes, (all.end - 1) / Tile::nodes + 1};
        for (std::uint64_t step = 0; step < tiles.size(); ++step) {
            const std::uint64_t first =
                Tile::nodes *
                (hit.strand == kmer::Strand::forward ? tiles.begin + step : tiles.end - 1 - step);
            visit(Range{std::max(all.begin, first), std::min(all.end, first + Tile::nodes)});
        }
    }

    /// False if the block is not here.
    bool pin(std::uint64_t number) {
        Slot& slot = slots_[slot_of(number)];
        if (slot.words.empty()) return false;
        pinned_bytes_ += slot.last_use != now_ ? slot.bytes() : 0;
        slot.last_use = now_;
        return true;
    }

    void unpin_all() {
        ++now_;
        pinned_bytes_ = 0;
    }

    /// Adds a block that is not here, and pins it.
    void insert(TileBlock block);

    /// Drops blocks that are not pinned, until at most `bytes` are left, and shows each to `drop`.
    void shrink_to(std::uint64_t bytes, const std::function<void(const TileBlock&)>& drop = {});

private:
    struct Slot {
        /// With its share of the table, and the allocator's header.
        [[nodiscard]] std::uint64_t bytes() const { return 4 * words.size() + 4 * sizeof(Slot) + 16; }

        std::uint64_t number = 0;
        std::uint64_t last_use = 0;
        std::vector<std::uint32_t> words;  // none in a free slot
    };

    [[nodiscard]] std::size_t home_of(std::uint64_t number) const {
        return (number * 0x9e3779b97f4a7c15 >> 32) & (slots_.size() - 1);
    }

    [[nodiscard]] std::size_t slot_of(std::uint64_t number) const {
        const std::size_t mask = slots_.size() - 1;
        std::size_t slot = home_of(number);
        while (slots_[slot].number != number && !slots_[slot].words.empty()) slot = (slot + 1) & mask;
        return slot;
    }

    void rehash(std::size_t slots);

    Label labels_;
    std::vector<Slot> slots_;  // a hash table, at most half full
    std::size_t blocks_ = 0;
    std::uint64_t now_ = 1;
    std::uint64_t bytes_ = 0;
    std::uint64_t pinned_bytes_ = 0;
};

}  // namespace chromawalk::query
