#include "chromawalk/core/intervals/seed_table.hpp"

#include <algorithm>
#include <utility>

#include "chromawalk/core/huge_pages.hpp"

namespace chromawalk::intervals {

// With more slots, too few bits of a hash would be left to tell the seeds of one slot apart.
SeedTable::SeedTable(std::uint64_t most_slots)
    : most_slots_(std::clamp<std::uint64_t>(most_slots, 8, 1U << 27)), homes_(most_slots_) {
    while (homes_ > 1U << 18) homes_ /= 2;
    slots_ = on_huge_pages<std::uint64_t>(homes_ + most_probes);
}

bool SeedTable::grow() {
    if (2 * homes_ > most_slots_) return false;
    homes_ *= 2;
    for (const std::uint64_t seed :
         std::exchange(slots_, on_huge_pages<std::uint64_t>(homes_ + most_probes))) {
        if (seed != 0) insert(static_cast<std::uint32_t>(seed >> 32), static_cast<std::uint32_t>(seed));
    }
    return true;
}

void SeedTable::clear() {
    std::ranges::fill(slots_, 0);
}

}  // namespace chromawalk::intervals
