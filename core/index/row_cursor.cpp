#include "chromawalk/core/index/row_cursor.hpp"

#include <algorithm>

namespace chromawalk::index {

void RowCursor::start(std::vector<Range> nodes) {
    unlisted_ = std::move(nodes);
    std::erase_if(unlisted_, [](Range range) { return range.empty(); });
    std::ranges::reverse(unlisted_);
    parts_.clear();
}

bool RowCursor::list_parts() {
    constexpr std::size_t most_parts = 1U << 15;
    rows_.clear();
    parts_.clear();
    at_ = 0;
    while (!unlisted_.empty() && parts_.size() < most_parts) {
        Range& left = unlisted_.back();
        const bits::Segments& block = blocks_.at(left.begin);
        const std::uint64_t end = std::min(left.end, block.numbers().end);
        for (auto row = block.find(left.begin); left.begin < end && parts_.size() < most_parts; ++row) {
            rows_.push_back(row);
            parts_.push_back({left.begin, std::min(block[row].end, end)});
            left.begin = parts_.back().end;
        }
        if (left.empty()) unlisted_.pop_back();
    }
    return !parts_.empty();
}

}  // namespace chromawalk::index
