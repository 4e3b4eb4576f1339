#pragma once

#include <atomic>
#include <cstdint>
#include <vector>

#include "chromawalk/core/cache_line.hpp"

namespace chromawalk::intervals {

/// Leads from the hashes of some k-mers to a place of each. Threads find and insert without locks.
/// It may lose a seed or give a wrong place: its user compares the bases, and can do without any seed.
class SeedTable {
public:
    /// Starts small, and may grow to `most_slots` of 8 bytes.
    explicit SeedTable(std::uint64_t most_slots);

    void prefetch(std::uint32_t hash) const {
        prefetch_line(&slots_[home(hash)]);
        prefetch_line(&slots_[home(hash) + 3]);  // where most probes have ended
    }

    /// 0 if there is none.
    [[nodiscard]] std::uint32_t find(std::uint32_t hash) {
        const std::uint64_t seed = probe(hash).load(std::memory_order_relaxed);
        return seed >> 32 == hash ? static_cast<std::uint32_t>(seed) : 0;
    }

    /// Keeps the first place of a hash. Returns whether a slot was taken.
    bool insert(std::uint32_t hash, std::uint32_t place) {
        const Slot slot = probe(hash);
        if (slot.load(std::memory_order_relaxed) != 0) return false;
        slot.store(std::uint64_t{hash} << 32 | place, std::memory_order_relaxed);
        return true;
    }

    /// The number of seeds from which on it should grow.
    [[nodiscard]] std::uint64_t capacity() const { return homes_ / 8 * 5; }

    // Not while other threads use it.
    [[nodiscard]] bool grow();
    void clear();

private:
    using Slot = std::atomic_ref<std::uint64_t>;

    static constexpr std::size_t most_probes = 32;

    [[nodiscard]] std::size_t home(std::uint32_t hash) const { return hash * homes_ >> 32; }

    /// The slot of the hash, or else an empty one, or else the last that may be tried.
    [[nodiscard]] Slot probe(std::uint32_t hash) {
        std::uint64_t* slot = &slots_[home(hash)];
        for (const std::uint64_t* last = slot + most_probes; slot != last; ++slot) {
            const std::uint64_t seed = Slot(*slot).load(std::memory_order_relaxed);
            if (seed == 0 || seed >> 32 == hash) break;
        }
        return Slot(*slot);
    }

    std::uint64_t most_slots_;
    std::uint64_t homes_;
    std::vector<std::uint64_t> slots_;  // the hash in the high half, the place in the low
};

}  // namespace chromawalk::intervals
