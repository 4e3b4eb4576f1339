#include "chromawalk/core/query/tile_cache.hpp"

#include <utility>

#include "chromawalk/core/radix_sort.hpp"

namespace chromawalk::query {

void TileCache::insert(TileBlock block) {
    if (2 * ++blocks_ > slots_.size()) rehash(2 * slots_.size());
    Slot& slot = slots_[slot_of(block.number)];
    assert(slot.words.empty() && !block.words.empty());
    slot = {block.number, now_, std::move(block.words)};
    bytes_ += slot.bytes();
    pinned_bytes_ += slot.bytes();
}

void TileCache::shrink_to(std::uint64_t bytes, const std::function<void(const TileBlock&)>& drop) {
    if (bytes_ <= std::max(bytes, pinned_bytes_)) return;
    std::vector<Slot*> unpinned;
    for (Slot& slot : slots_) {
        if (!slot.words.empty() && slot.last_use != now_) unpinned.push_back(&slot);
    }
    radix_sort(unpinned, [](const Slot* slot) { return slot->last_use; });
    for (Slot* slot : unpinned) {
        if (bytes_ <= bytes) break;
        bytes_ -= slot->bytes();
        --blocks_;
        if (drop) drop({slot->number, std::move(slot->words)});
        *slot = {};
    }
    rehash(slots_.size());
}

void TileCache::rehash(std::size_t slots) {
    for (Slot& slot : std::exchange(slots_, std::vector<Slot>(slots))) {
        if (!slot.words.empty()) slots_[slot_of(slot.number)] = std::move(slot);
    }
}

}  // namespace chromawalk::query
