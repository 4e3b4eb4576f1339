#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/intervals/seed_table.hpp"
#include "chromawalk/core/range.hpp"

namespace chromawalk::intervals {

/// The 32 bases from `position` on. The word after them may be one that another thread writes.
[[nodiscard]] inline std::uint64_t read_bases(const std::uint64_t* words, std::uint32_t position) {
    const std::uint64_t low = __atomic_load_n(&words[position / 32], __ATOMIC_RELAXED);
    const std::uint64_t high = __atomic_load_n(&words[position / 32 + 1], __ATOMIC_RELAXED);
    return static_cast<std::uint64_t>((Uint128{high} << 64 | low) >> (2 * (position % 32)));
}

/// The bases that were new to the threads of one process, and seeds that lead into them.
///
/// Each thread appends to a chunk of its own, and what it has appended never changes. The text does not know
/// where one addition ends and the next starts: a sequence that matches across the seam has those k-mers.
class SharedText {
public:
    static constexpr std::uint32_t chunk_size = 1U << 16;

    /// The most bases of one append().
    static constexpr std::uint32_t most_appended = chunk_size / 4;

    /// Where a thread appends next; 0 if it has no chunk.
    using Cursor = std::uint32_t;

    /// Takes about `bytes`. It has room for `spare` more bases after it has become crowded.
    SharedText(std::uint64_t bytes, std::uint64_t spare);

    [[nodiscard]] const std::uint64_t* words() const { return words_.get(); }
    [[nodiscard]] SeedTable& seeds() { return seeds_; }

    /// `position` may be any number.
    void prefetch(std::uint32_t position) const {
        prefetch_line(&words_[std::min<std::size_t>(position / 32, ends_.size() * (chunk_size / 32) - 1)]);
    }

    /// The bases of the chunk at `position`, which may be any number.
    [[nodiscard]] Range filled_around(std::uint32_t position) const {
        const std::uint32_t chunk = position / chunk_size;
        if (chunk >= ends_.size()) return {};
        return {chunk * chunk_size + margin, ends_[chunk].load(std::memory_order_acquire)};
    }

    /// Appends some bases of `source`, and returns the position of the first.
    std::uint32_t append(Cursor& cursor, const std::uint64_t* source, Range bases);

    void count_seeds(std::uint64_t inserted) { seed_count_ += inserted; }

    /// Whether it needs grow() or clear().
    [[nodiscard]] bool is_crowded() const {
        return seed_count_ > seeds_.capacity() || chunks_ > most_chunks_;
    }

    // These need all threads to have stopped. After the last two, they must reset their cursors.

    /// False if the memory allows no more.
    [[nodiscard]] bool grow() { return chunks_ <= most_chunks_ && seeds_.grow(); }

    /// The chunks that were begun since the last call.
    [[nodiscard]] std::span<const std::uint64_t> take_new_chunks();
    void clear();

private:
    /// A chunk's first and last word stay blank, so that reads need no bounds.
    static constexpr std::uint32_t margin = 32;

    std::uint32_t most_chunks_;
    std::vector<std::atomic<std::uint32_t>> ends_;  // of each chunk's bases
    std::unique_ptr<std::uint64_t[]> words_;        // untouched until a chunk is begun
    std::atomic<std::uint32_t> chunks_ = 0;
    std::uint32_t taken_chunks_ = 0;
    SeedTable seeds_;
    std::atomic<std::uint64_t> seed_count_ = 0;
};

}  // namespace chromawalk::intervals
