#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/counts/span.hpp"
#include "chromawalk/core/intervals/interval.hpp"

namespace chromawalk::intervals {

/// Replaces `spans` by how often the intervals of one tile cover its k-mers.
inline void sum_intervals(std::span<const Interval> intervals, counts::SpanSum& sum,
                          std::vector<counts::Span>& spans) {
    static_assert(tile_size <= counts::SpanSum::most_kmers);
    spans.clear();
    for (const Interval& interval : intervals) {
        const auto begin = static_cast<std::uint16_t>(interval.start % tile_size);
        spans.push_back(
            {interval.label, interval.copies, begin, static_cast<std::uint16_t>(begin + interval.length)});
    }
    sum(spans);
}

}  // namespace chromawalk::intervals
