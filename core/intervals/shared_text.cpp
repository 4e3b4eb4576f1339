#include "chromawalk/core/intervals/shared_text.hpp"

#include <algorithm>
#include <cassert>
#include <stdexcept>
#include <utility>

#include "chromawalk/core/huge_pages.hpp"

namespace chromawalk::intervals {
namespace {

constexpr std::uint64_t chunk_words = SharedText::chunk_size / 32;
constexpr std::uint64_t chunk_limit = (1U << 31) / SharedText::chunk_size;  // a seed has 31 bits of position

}  // namespace

// An eighth of the memory holds the bases. The seeds take the rest while their table doubles, when a slot
// costs 12 bytes: its own 8, and half a slot of the old table.
SharedText::SharedText(std::uint64_t bytes, std::uint64_t spare)
    : most_chunks_(static_cast<std::uint32_t>(std::min(bytes / 8 / (8 * chunk_words), chunk_limit / 2))),
      ends_(std::min(most_chunks_ + 1 + spare / (chunk_size - most_appended), chunk_limit)),
      words_(std::make_unique_for_overwrite<std::uint64_t[]>(ends_.size() * chunk_words)),
      seeds_(bytes / 14) {
    prefer_huge_pages(words_.get(), 8 * ends_.size() * chunk_words);
}

std::uint32_t SharedText::append(Cursor& cursor, const std::uint64_t* source, Range bases) {
    assert(bases.size() <= most_appended);
    if (cursor == 0 || cursor % chunk_size + bases.size() > chunk_size - margin) {
        const std::uint32_t chunk = chunks_++;
        if (chunk >= ends_.size()) throw std::logic_error("the text has outgrown its spare room");
        std::fill_n(&words_[chunk * chunk_words], chunk_words, 0);
        cursor = chunk * chunk_size + margin;
    }
    const std::uint32_t first = cursor;
    for (auto at = static_cast<std::uint32_t>(bases.begin); at < bases.end; at += 32, cursor += 32)
        __atomic_store_n(&words_[cursor / 32], read_bases(source, at), __ATOMIC_RELAXED);
    ends_[first / chunk_size].store(cursor, std::memory_order_release);
    return first;
}

std::span<const std::uint64_t> SharedText::take_new_chunks() {
    const std::uint32_t first = std::exchange(taken_chunks_, chunks_);
    return {words_.get() + first * chunk_words, (taken_chunks_ - first) * chunk_words};
}

void SharedText::clear() {
    for (std::uint32_t chunk = 0; chunk < chunks_; ++chunk) ends_[chunk] = 0;
    chunks_ = taken_chunks_ = 0;
    seeds_.clear();
    seed_count_ = 0;
}

}  // namespace chromawalk::intervals
