#include "chromawalk/core/graph/row_sorter.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <tuple>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/radix_sort.hpp"

namespace chromawalk::graph {
namespace {

constexpr std::size_t worth_a_radix_sort = 256;

/// Calls `take` with the copies of each type, in ascending order of types.
template <class Entry, class Take>
void for_each_type(std::span<Entry> copies, Take take) {
    std::ranges::sort(copies, {}, &Entry::type);
    for (auto first = copies.begin(), last = first; first != copies.end(); first = last) {
        while (last != copies.end() && last->type == first->type) ++last;
        take(std::span(first, last));
    }
}

}  // namespace

std::uint64_t RowSorter::tidy(Node source, Range row) {
    const std::span<Node> targets = std::span(rows_.targets).subspan(row.begin, row.size());
    if (std::ranges::adjacent_find(targets, std::greater_equal()) == targets.end()) return row.size();
    if (rows_.traits.weighted || rows_.traits.typed) return tidy_with_values(source, row);
    if (targets.size() < worth_a_radix_sort) {
        std::ranges::sort(targets);
        return std::unique(targets.begin(), targets.end()) - targets.begin();
    }
    std::vector<Node> sorted(targets.begin(), targets.end());
    radix_sort(sorted, std::identity());
    return std::unique_copy(sorted.begin(), sorted.end(), targets.begin()) - targets.begin();
}

std::uint64_t RowSorter::tidy_with_values(Node source, Range row) {
    entries_.clear();
    for (std::uint64_t at = row.begin; at < row.end; ++at) {
        entries_.push_back({rows_.targets[at], rows_.traits.typed ? rows_.types[at] : 0,
                            rows_.traits.weighted ? rows_.weights[at] : 1});
    }
    if (entries_.size() < worth_a_radix_sort) {
        std::ranges::sort(entries_, {}, &Entry::target);
    } else {
        radix_sort(entries_, [](const Entry& entry) { return entry.target; });
    }
    std::uint64_t at = row.begin;
    std::uint64_t typed_at = row.begin;
    for (auto first = entries_.begin(), last = first; first != entries_.end(); first = last, ++at) {
        while (last != entries_.end() && last->target == first->target) ++last;
        const Entry entry = last - first == 1 ? *first : merged({first, last});
        rows_.targets[at] = entry.target;
        if (rows_.traits.weighted) rows_.weights[at] = entry.weight;
        if (rows_.traits.typed) rows_.types[at] = entry.type;
        if (rows_.traits.multigraph) {
            rows_.typed.ends[at] = keep_each_type({first, last}, typed_at);
            typed_at += rows_.typed.ends[at];
        } else if (rows_.traits.typed && (rows_.traits.directed || source <= entry.target)) {
            count_dropped({first, last}, entry.type);
        }
    }
    return at - row.begin;
}

// Sorting first makes the rounding of a sum independent of the order of arrival.
RowSorter::Entry RowSorter::merged(std::span<Entry> copies) const {
    std::ranges::sort(copies, {}, [](const Entry& copy) { return std::tuple(-copy.weight, copy.type); });
    Entry entry = copies.front();
    if (combine_ == Combine::max) return entry;
    long double sum = 0;
    for (const Entry& copy : copies) sum += copy.weight;
    entry.weight = static_cast<double>(combine_ == Combine::sum ? sum : sum / copies.size());
    if (std::isinf(entry.weight)) throw Error("the weights of a repeated edge overflow (scale them down)");
    return entry;
}

std::uint64_t RowSorter::keep_each_type(std::span<Entry> copies, std::uint64_t at) {
    std::uint64_t count = 0;
    for_each_type(copies, [&](std::span<Entry> repeats) {
        const Entry entry = merged(repeats);
        rows_.typed.types[at + count] = entry.type;
        if (rows_.traits.weighted) rows_.typed.weights[at + count] = entry.weight;
        ++count;
    });
    return count;
}

void RowSorter::count_dropped(std::span<Entry> copies, Type kept) {
    if (copies.size() == 1) return;
    for_each_type(copies, [&](std::span<Entry> repeats) {
        dropped_ += repeats.front().type != kept && repeats.front().type != untyped_;
    });
}

}  // namespace chromawalk::graph
