#include "chromawalk/core/cohort/selection.hpp"

#include <algorithm>
#include <cassert>

#include "chromawalk/core/index/fraction.hpp"

namespace chromawalk::cohort {

Range counts_between(long double least, long double most, std::uint64_t total) {
    const std::uint64_t first = index::Fraction(least).of(total);
    return {first, std::max(first, index::Fraction(most).floor_of(total) + 1)};
}

Selector::Selector(const Selection& selection, annotation::Label labels)
    : selection_(selection), groups_of_(labels), counts_(selection.groups.size()) {
    assert(counts_.size() <= Selection::most_groups);
    for (std::size_t group = 0; group < counts_.size(); ++group) {
        for (const annotation::Label label : selection.groups[group].members)
            groups_of_[label] |= static_cast<std::uint8_t>(1U << group);
    }
}

bool Selector::accepts_next(std::span<const annotation::Label> changes,
                            const annotation::MutableLabelSet& labels) {
    bool is_wanted = !labels.empty() && selection_.counts.contains(labels.size());
    for (std::size_t group = 0; group < counts_.size(); ++group) {
        std::uint64_t count = counts_[group];
        for (const annotation::Label label : changes) {
            const std::uint64_t is_member = groups_of_[label] >> group & 1U;
            count += labels.contains(label) ? is_member : -is_member;
        }
        counts_[group] = count;
        is_wanted = is_wanted && selection_.groups[group].counts.contains(count);
    }
    return is_wanted;
}

}  // namespace chromawalk::cohort
