#include "chromawalk/core/query/tile_cache.hpp"

#include <utility>

namespace chromawalk::query {

void TileCache::insert(TileBlock block) {
    if (2 * ++blocks_ > slots_.size()) rehash(2 * slots_.size());
    Slot& slot = slots_[slot_of(block.number)];
    assert(slot.words.empty() && !block.words.empty());
    slot = {block.number, now_, std::move(block.words)};
    bytes_ += slot.bytes();
    pinned_bytes_ += slot.bytes();
}

void TileCache::shrink_to(std::uint64_t bytes) {
    if (bytes_ <= std::max(bytes, pinned_bytes_)) return;
    std::vector<Slot*> unpinned;
    for (Slot& slot : slots_) {
        if (!slot.words.empty() && slot.last_use != now_) unpinned.push_back(&slot);
    }
    std::ranges::sort(unpinned, {}, &Slot::last_use);
    for (Slot* slot : unpinned) {
        if (bytes_ <= bytes) break;
        bytes_ -= slot->bytes();
        --blocks_;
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
