#include "chromawalk/core/graph/edges.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>
#include <tuple>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/huge_pages.hpp"
#include "chromawalk/core/radix_sort.hpp"

namespace chromawalk::graph {
namespace {

constexpr std::uint64_t rows_per_task = 512;

/// Calls `take(source, target, index)` for the arcs of `list` that leave `sources`. They are picked out in
/// batches, without a branch, so that `prepare(source)` can prefetch for them.
template <class Prepare, class Take>
void for_each_arc(const EdgeList& list, bool directed, Range sources, Prepare prepare, Take take) {
    struct Pick {
        Edge arc;
        std::size_t index;
    };
    constexpr std::size_t batch = 64;
    std::array<Pick, 2 * batch + 1> picks;
    for (std::size_t first = 0; first < list.size(); first += batch) {
        std::size_t count = 0;
        for (std::size_t index = first; index < std::min(first + batch, list.size()); ++index) {
            const auto [source, target] = list.ends[index];
            picks[count] = {{source, target}, index};
            count += sources.contains(source);
            picks[count] = {{target, source}, index};
            count += sources.contains(target) & !directed & (source != target);
        }
        for (const Pick& pick : std::span(picks).first(count)) prepare(pick.arc.source);
        for (const Pick& pick : std::span(picks).first(count)) take(pick.arc, pick.index);
    }
}

/// Puts every arc in its row, unsorted. Each worker scans all edges for rows of its own, and needs no lock.
void scatter(const std::vector<EdgeList>& lists, Adjacency& rows, const Workers& workers) {
    const Range owned = rows.owned;
    const bool directed = rows.traits.directed;
    std::vector<std::uint64_t> next(owned.size());
    const auto cursor = [&](Node source) -> std::uint64_t& { return next[source - owned.begin]; };
    workers.for_each(workers.count(), [&](std::size_t part, unsigned) {
        for (const EdgeList& list : lists) {
            for_each_arc(
                list, directed, owned.part(part, workers.count()),
                [&](Node source) { __builtin_prefetch(&cursor(source), 1); },
                [&](Edge arc, std::size_t) { ++cursor(arc.source); });
        }
    });
    const std::vector<Node> bounds = balanced_bounds(next, workers.count());
    rows.offsets = on_huge_pages<std::uint64_t>(owned.size() + 1);
    std::inclusive_scan(next.begin(), next.end(), rows.offsets.begin() + 1);
    std::copy_n(rows.offsets.begin(), next.size(), next.begin());
    rows.targets = on_huge_pages<Node>(rows.offsets.back());
    if (rows.traits.weighted) rows.weights = on_huge_pages<double>(rows.offsets.back());
    if (rows.traits.typed) rows.types.resize(rows.offsets.back());

    workers.for_each(workers.count(), [&](std::size_t part, unsigned) {
        const auto prefetch = [&](Node source) {
            __builtin_prefetch(rows.targets.data() + cursor(source), 1);
            if (rows.traits.weighted) __builtin_prefetch(rows.weights.data() + cursor(source), 1);
        };
        for (const EdgeList& list : lists) {
            const Range sources{owned.begin + bounds[part], owned.begin + bounds[part + 1]};
            for_each_arc(list, directed, sources, prefetch, [&](Edge arc, std::size_t index) {
                const std::uint64_t at = cursor(arc.source)++;
                rows.targets[at] = arc.target;
                if (rows.traits.weighted) rows.weights[at] = list.weight(index);
                if (rows.traits.typed) rows.types[at] = list.types[index];
            });
        }
    });
}

/// Sorts rows in place and merges their repeats.
class RowSorter {
public:
    RowSorter(Adjacency& rows, Combine combine) : rows_(rows), combine_(combine) {}

    /// Returns how many arcs remain at the front of `row`.
    std::uint64_t tidy(Range row) {
        const std::span<Node> targets = std::span(rows_.targets).subspan(row.begin, row.size());
        if (std::ranges::adjacent_find(targets, std::greater_equal()) == targets.end()) return row.size();
        if (rows_.traits.weighted || rows_.traits.typed) return tidy_with_values(row);
        if (targets.size() < worth_a_radix_sort) {
            std::ranges::sort(targets);
            return std::unique(targets.begin(), targets.end()) - targets.begin();
        }
        std::vector<Node> sorted(targets.begin(), targets.end());
        radix_sort(sorted, std::identity());
        return std::unique_copy(sorted.begin(), sorted.end(), targets.begin()) - targets.begin();
    }

private:
    static constexpr std::size_t worth_a_radix_sort = 256;

    struct Entry {
        Node target;
        Type type;
        double weight;
    };

    std::uint64_t tidy_with_values(Range row) {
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
        for (auto first = entries_.begin(), last = first; first != entries_.end(); first = last, ++at) {
            while (last != entries_.end() && last->target == first->target) ++last;
            const Entry entry = last - first == 1 ? *first : merged({first, last});
            rows_.targets[at] = entry.target;
            if (rows_.traits.weighted) rows_.weights[at] = entry.weight;
            if (rows_.traits.typed) rows_.types[at] = entry.type;
        }
        return at - row.begin;
    }

    /// Sorting first makes the rounding of a sum independent of the order of arrival.
    [[nodiscard]] Entry merged(std::span<Entry> copies) const {
        std::ranges::sort(copies, {}, [](const Entry& copy) { return std::tuple(-copy.weight, copy.type); });
        Entry entry = copies.front();
        if (combine_ == Combine::max) return entry;
        long double sum = 0;
        for (const Entry& copy : copies) sum += copy.weight;
        entry.weight = static_cast<double>(combine_ == Combine::sum ? sum : sum / copies.size());
        if (std::isinf(entry.weight))
            throw Error("the weights of a repeated edge overflow (scale them down)");
        return entry;
    }

    Adjacency& rows_;
    Combine combine_;
    std::vector<Entry> entries_;
};

template <class T>
void close_gaps(std::vector<T>& values, std::span<const std::uint64_t> offsets,
                std::span<const std::uint64_t> kept) {
    if (values.empty()) return;
    auto end = values.begin();
    for (std::size_t row = 0; row < kept.size(); ++row) {
        const auto begin = values.begin() + offsets[row];
        end = begin == end ? end + kept[row] : std::copy(begin, begin + kept[row], end);
    }
    values.erase(end, values.end());
    if (values.size() < values.capacity() / 8 * 7) values.shrink_to_fit();
}

}  // namespace

Adjacency make_adjacency(std::vector<EdgeList> lists, Traits traits, Range owned, Combine combine,
                         const Workers& workers) {
    Adjacency rows{traits, owned, {}, {}, {}, {}};
    scatter(lists, rows, workers);
    lists.clear();

    std::vector<std::uint64_t> kept(owned.size());
    workers.for_each(divide_up(owned.size(), rows_per_task), [&](std::size_t task, unsigned) {
        RowSorter sorter(rows, combine);
        const Range block = Range{0, owned.size()}.block(task, rows_per_task);
        for (std::uint64_t row = block.begin; row < block.end; ++row) {
            kept[row] = sorter.tidy({rows.offsets[row], rows.offsets[row + 1]});
        }
    });
    close_gaps(rows.targets, rows.offsets, kept);
    close_gaps(rows.weights, rows.offsets, kept);
    close_gaps(rows.types, rows.offsets, kept);
    std::inclusive_scan(kept.begin(), kept.end(), rows.offsets.begin() + 1);
    return rows;
}

std::vector<Node> balanced_bounds(std::span<const std::uint64_t> degrees, unsigned parts) {
    const Range load{0, std::accumulate(degrees.begin(), degrees.end(), std::uint64_t{degrees.size()})};
    std::vector<Node> bounds{0};
    Node node = 0;
    for (std::uint64_t part = 0, seen = 0; part < parts; ++part) {
        for (const std::uint64_t end = load.part(part, parts).end; seen < end;) seen += degrees[node++] + 1;
        bounds.push_back(node);
    }
    return bounds;
}

}  // namespace chromawalk::graph
