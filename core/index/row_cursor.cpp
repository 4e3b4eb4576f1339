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
    bool may_join = false;
    while (!unlisted_.empty()) {
        Range& left = unlisted_.back();
        const bits::Segments& block = blocks_.at(left.begin);
        const std::uint64_t end = std::min(left.end, block.numbers().end);
        for (auto row = block.find(left.begin); left.begin < end; ++row) {
            if (!may_join || rows_.back() != row) {
                if (parts_.size() == most_parts) return true;
                rows_.push_back(row);
                parts_.push_back({left.begin, left.begin});
            }
            left.begin = parts_.back().end = std::min(block[row].end, end);
        }
        may_join = joins_parts_ && !left.empty();
        if (left.empty()) unlisted_.pop_back();
    }
    return !parts_.empty();
}

}  // namespace chromawalk::index
