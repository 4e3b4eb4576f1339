#include "chromawalk/core/intervals/interval_list.hpp"

#include <algorithm>
#include <cassert>
#include <cstring>
#include <limits>
#include <memory>
#include <numeric>

#include "chromawalk/core/narrow.hpp"

namespace chromawalk::intervals {
namespace {

enum Kind : std::uint32_t { an_interval, set_tile, set_label, set_copies };

constexpr std::size_t block_intervals = 256;
constexpr std::uint32_t no_tile = std::numeric_limits<std::uint32_t>::max();
constexpr std::uint32_t many_copies = (1U << 30) - 1;

/// A counting sort. Consecutive intervals mostly lie in few tiles, so one pass stays in the cache.
template <class T>
std::unique_ptr<T[]> sort_by_tile(std::span<const T> values, std::span<const Interval> intervals) {
    std::vector<std::uint32_t> next;
    for (const Interval& interval : intervals) {
        if (interval.tile() >= next.size()) next.resize(2 * std::size_t{interval.tile()} + 1);
        ++next[interval.tile()];
    }
    std::exclusive_scan(next.begin(), next.end(), next.begin(), 0U);
    auto sorted = std::make_unique_for_overwrite<T[]>(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) sorted[next[intervals[i].tile()]++] = values[i];
    return sorted;
}

}  // namespace

std::vector<std::uint32_t> encode_list(std::span<const Interval> unsorted, std::span<const Origin> origins) {
    const std::unique_ptr<Interval[]> sorted = sort_by_tile(unsorted, unsorted);
    const std::unique_ptr<Origin[]> sorted_origins =
        origins.empty() ? nullptr : sort_by_tile(origins, unsorted);
    const Origin* origin = sorted_origins.get();
    const std::span<const Interval> intervals(sorted.get(), unsorted.size());
    const auto blocks = narrow<std::uint32_t>(divide_up(intervals.size(), block_intervals));
    std::vector<std::uint32_t> words;
    words.reserve(1 + 5 * blocks + intervals.size() / 2 * 3 + 2 * origins.size());
    words.resize(ListDirectory::entries_in_list(blocks).end);
    words[0] = blocks;
    for (std::uint32_t block = 0; block < blocks; ++block) {
        const Range some = Range{0, intervals.size()}.block(block, block_intervals);
        Interval last = intervals[some.begin];
        words[1 + 2 * block] = last.tile();
        words[2 + 2 * block] = narrow<std::uint32_t>(words.size());

        // Each setting is written, and kept only if it is needed: branches would often be guessed wrong.
        std::array<std::uint32_t, 7 * block_intervals> code;
        std::uint32_t* next = code.data();
        const auto write_if = [&](bool needed, Kind kind, std::uint32_t value) {
            *next = value << 2 | kind;
            next += needed ? 1 : 0;
        };
        bool is_first = true;
        for (const Interval& interval : intervals.subspan(some.begin, some.size())) {
            assert(interval.label < label_limit && interval.start % tile_size + interval.length <= tile_size);
            const std::uint32_t step = interval.label - last.label;
            const bool is_far = step + 128 > 255;
            write_if(is_first || interval.tile() != last.tile(), set_tile, interval.tile());
            write_if(is_first || is_far, set_label, interval.label);
            const bool sets_copies = is_first || interval.copies != last.copies;
            write_if(sets_copies, set_copies, std::min(interval.copies, many_copies));
            if (interval.copies >= many_copies && sets_copies) *next++ = interval.copies;
            write_if(true, an_interval,
                     interval.start % tile_size | (interval.length - 1U) << 11 | (is_far ? 0 : step) << 22);
            if (origin != nullptr) {
                std::memcpy(next, origin++, sizeof(Origin));
                next += 2;
            }
            last = interval;
            is_first = false;
        }
        words.insert(words.end(), code.data(), next);
    }
    return words;
}

ListDirectory::ListDirectory(std::span<const std::uint32_t> entries, std::uint64_t list_words) {
    for (std::size_t i = 0; i < entries.size(); i += 2) blocks_.push_back({entries[i], entries[i + 1]});
    blocks_.push_back({no_tile, narrow<std::uint32_t>(list_words)});
}

Range ListDirectory::words_of(Range tiles) const {
    const auto first = std::ranges::lower_bound(blocks_, tiles.begin, {}, &Block::first_tile);
    const auto end = std::ranges::lower_bound(blocks_, tiles.end, {}, &Block::first_tile);
    return {(first == blocks_.begin() ? first : first - 1)->offset, end->offset};
}

void ListReader::decode(std::uint32_t tile, TileIntervals& out) {
    while (next_ < words_.size()) {
        const std::uint32_t word = words_[next_++];
        const std::uint32_t value = word >> 2;
        if (word % 4 == an_interval) [[likely]] {
            label_ += static_cast<std::int32_t>(word) >> 24;
            next_ += has_origins_ ? 2 : 0;
            if (tile_ != tile) continue;
            if (has_origins_) out.origins.push_back(Origin{words_[next_ - 1]} << 32 | words_[next_ - 2]);
            out.intervals.push_back({tile * tile_size + value % tile_size, label_,
                                     static_cast<std::uint16_t>(value / tile_size % tile_size + 1), copies_});
        } else if (word % 4 == set_label) {
            label_ = value;
        } else if (word % 4 == set_copies) {
            copies_ = value == many_copies ? words_[next_++] : value;
        } else {
            tile_ = value;
            if (tile_ > tile) return;
        }
    }
    tile_ = no_tile;
}

}  // namespace chromawalk::intervals
