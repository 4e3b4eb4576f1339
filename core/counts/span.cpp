#include "chromawalk/core/counts/span.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "chromawalk/core/bits/bit_string.hpp"
#include "chromawalk/core/radix_sort.hpp"

namespace chromawalk::counts {

void SpanSum::add_change(unsigned at, Change change) {
    assert(at <= most_kmers);
    changes_[at].count += change.count;
    changes_[at].from_index += change.from_index;
    is_changed_[at / 64] |= std::uint64_t{1} << (at % 64);
}

void SpanSum::sum_changes(Label label) {
    Change sum{};
    Span open{label, 0, 0, 0};
    for (unsigned index = 0; index < is_changed_.size(); ++index) {
        for (std::uint64_t word = std::exchange(is_changed_[index], 0); word != 0; word &= word - 1) {
            const auto at = static_cast<std::uint16_t>(64 * index + bits::trailing_zeros(word));
            const Change change = std::exchange(changes_[at], {});
            sum = {sum.count + change.count, sum.from_index + change.from_index};
            const auto count = static_cast<Count>(std::min<std::int64_t>(sum.count, most_count));
            if (count == open.count && (sum.from_index > 0) == open.is_from_index) continue;
            open.end = at;
            if (open.count > 0) sums_.push_back(open);
            open = {label, count, at, at, sum.from_index > 0};
        }
    }
}

void SpanSum::operator()(std::vector<Span>& spans) {
    radix_sort(spans, [](const Span& span) { return span.label; });
    sums_.clear();
    for (std::size_t begin = 0, end = 1; begin < spans.size(); begin = end++) {
        while (end < spans.size() && spans[end].label == spans[begin].label) ++end;
        if (end == begin + 1) {
            sums_.push_back(spans[begin]);
            continue;
        }
        for (std::size_t i = begin; i < end; ++i) {
            const Change change{spans[i].count, spans[i].is_from_index ? 1 : 0};
            add_change(spans[i].begin, change);
            add_change(spans[i].end, {-change.count, -change.from_index});
        }
        sum_changes(spans[begin].label);
    }
    spans.swap(sums_);
}

}  // namespace chromawalk::counts
