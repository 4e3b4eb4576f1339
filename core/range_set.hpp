#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "chromawalk/core/range.hpp"

namespace chromawalk {

/// The union of some ranges, which may overlap.
class RangeSet {
public:
    explicit RangeSet(std::vector<Range> ranges) {
        std::ranges::sort(ranges, {}, &Range::begin);
        for (const Range range : ranges) {
            if (disjoint_.empty() || disjoint_.back().end < range.begin) disjoint_.push_back(range);
            disjoint_.back().end = std::max(disjoint_.back().end, range.end);
        }
    }

    [[nodiscard]] bool contains(std::uint64_t number) const {
        const auto range = std::ranges::upper_bound(disjoint_, number, {}, &Range::end);
        return range != disjoint_.end() && range->contains(number);
    }

private:
    std::vector<Range> disjoint_;  // ascending
};

}  // namespace chromawalk
