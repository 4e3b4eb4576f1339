#include "chromawalk/core/annotation/successors.hpp"

#include <algorithm>
#include <deque>
#include <utility>

#include "chromawalk/core/error.hpp"

namespace chromawalk::annotation {
namespace {

/// The least of the values offered for the last `reach` + 1 indices; of equal ones, the latest.
class RecentMinimum {
public:
    struct Entry {
        std::size_t index;
        std::int64_t value;
    };

    explicit RecentMinimum(std::uint64_t reach) : reach_(reach) {}

    Entry offer(std::size_t index, std::int64_t value) {
        while (!ascending_.empty() && ascending_.back().value >= value) ascending_.pop_back();
        ascending_.push_back({index, value});
        if (index - ascending_.front().index > reach_) ascending_.pop_front();
        return ascending_.front();
    }

private:
    std::uint64_t reach_;
    std::deque<Entry> ascending_;
};

}  // namespace

void SuccessorCode::add(RowId row, std::optional<RowId> successor, unsigned target_width) {
    anchors.append_bit(!successor);
    if (!successor) return;
    turns.append_bit(*successor != row + 1);
    if (*successor != row + 1) targets.append(*successor, target_width);
}

Successors::Successors(SuccessorCode code, Range rows, RowId row_count)
    : first_(rows.begin),
      row_count_(row_count),
      anchors_(code.anchors),
      turns_(code.turns),
      targets_(std::move(code.targets)),
      target_width_(targets_.empty() ? 0 : bits::width_below(row_count)) {
    if (anchors_.size() != rows.size() || turns_.size() != rows.size() - anchors_.ones() ||
        targets_.size() != turns_.ones() * target_width_) {
        throw Inconsistent("the anchors, turns and targets do not fit each other");
    }
}

std::optional<RowId> Successors::of(RowId row) const {
    if (anchors_[row - first_]) return std::nullopt;
    const std::uint64_t turn = row - first_ - anchors_.rank(row - first_);
    RowId successor = row + 1;
    if (turns_[turn]) {
        successor =
            targets_.empty() ? row - 1 : targets_.read(turns_.rank(turn) * target_width_, target_width_);
    }
    if (successor >= row_count_) throw Inconsistent("the successor of row {} does not exist", row);
    return successor;
}

// Rows fall into stretches [first, last] around an anchor. With D the prefix sums of the distances, a stretch
// costs sizes[anchor] + D[last] - D[first], so the best first row of an anchor and the best anchor of a last
// row are each a minimum over a sliding window.
std::vector<Step> cheapest_steps(std::span<const std::uint32_t> sizes,
                                 std::span<const std::uint32_t> distances, std::uint64_t max_path) {
    std::vector<std::size_t> first_of_anchor(sizes.size());
    std::vector<std::size_t> anchor_of_last(sizes.size());
    RecentMinimum firsts(max_path);
    RecentMinimum anchors(max_path);
    std::int64_t best = 0;  // for the rows before this one
    std::int64_t walked = 0;
    for (std::size_t row = 0; row < sizes.size(); ++row) {
        if (row > 0) walked += distances[row - 1];
        const RecentMinimum::Entry first = firsts.offer(row, best - walked);
        const RecentMinimum::Entry anchor = anchors.offer(row, first.value + sizes[row]);
        first_of_anchor[row] = first.index;
        anchor_of_last[row] = anchor.index;
        best = anchor.value + walked;
    }

    std::vector<Step> steps(sizes.size(), Step::previous);
    for (std::size_t end = sizes.size(); end > 0;) {
        const std::size_t anchor = anchor_of_last[end - 1];
        end = first_of_anchor[anchor];
        std::ranges::fill(std::span(steps).subspan(end, anchor - end), Step::next);
        steps[anchor] = Step::anchor;
    }
    return steps;
}

}  // namespace chromawalk::annotation
