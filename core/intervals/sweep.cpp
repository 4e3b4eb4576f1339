#include "chromawalk/core/intervals/sweep.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace chromawalk::intervals {

Sweep::Sweep(std::span<const std::uint16_t> min_counts) {
    coverage_.reserve(min_counts.size());
    for (const std::uint16_t enough : min_counts) coverage_.push_back({0, 0, enough});
}

template <class Visit>
void Sweep::for_each_offset(Visit visit) const {
    for (std::uint32_t index = 0; index < offsets_.size(); ++index) {
        for (std::uint64_t word = offsets_[index]; word != 0; word &= word - 1)
            visit(64 * index + bits::trailing_zeros(word));
    }
}

void Sweep::sort_events(std::span<const Interval> intervals) {
    offsets_ = {};
    for (const Interval& interval : intervals) {
        const std::uint32_t start = interval.start % tile_size;
        for (const std::uint32_t offset : {start, start + interval.length}) {
            ++ends_[offset];
            offsets_[offset / 64] |= std::uint64_t{1} << (offset % 64);
        }
    }
    std::uint32_t before = 0;
    for_each_offset([&](std::uint32_t offset) { before += std::exchange(ends_[offset], before); });
    if (events_.size() < before) events_.resize(before);
    const auto copies_of = [](const Interval& interval) {
        return static_cast<std::int32_t>(std::min(interval.copies, 1U << 16));
    };
    // Starts go first, so that a label stays on where one of its intervals follows another.
    for (const Interval& interval : intervals)
        events_[ends_[interval.start % tile_size]++] = {interval.label, copies_of(interval)};
    for (const Interval& interval : intervals)
        events_[ends_[interval.start % tile_size + interval.length]++] = {interval.label,
                                                                          -copies_of(interval)};
}

void Sweep::run(std::span<const Interval> intervals, std::uint64_t first,
                compaction::SuperKmerSplitter& out) {
    sort_events(intervals);
    std::uint32_t next = 0;
    out.skip_to(first);
    for_each_offset([&](std::uint32_t offset) {
        out.extend_to(first + offset);
        for (const std::uint32_t end = std::exchange(ends_[offset], 0); next < end; ++next) {
            const auto [label, copies] = events_[next];
            const auto [count, since, enough] = coverage_[label];
            coverage_[label] = {count + copies, offset, enough};
            assert(count + copies >= 0);
            if ((count >= enough) != (count + copies >= enough)) out.flip(label);
            if (enough > 1 && count > 0 && count < enough && since < offset)
                out.add_counted({first + since, first + offset}, label, static_cast<std::uint16_t>(count));
        }
    });
    out.skip_to(first + tile_size);
}

}  // namespace chromawalk::intervals
