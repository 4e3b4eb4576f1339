#include "chromawalk/core/graph/edges.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cassert>
#include <numeric>

#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/graph/row_sorter.hpp"
#include "chromawalk/core/huge_pages.hpp"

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
                [&](Node source) { prefetch_line<Intent::write>(&cursor(source)); },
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
            prefetch_line<Intent::write>(rows.targets.data() + cursor(source));
            if (rows.traits.weighted) prefetch_line<Intent::write>(rows.weights.data() + cursor(source));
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

/// Also sums up the counts that RowSorter leaves in `typed.ends`.
void close_typed_gaps(TypedArcs& typed, std::span<const std::uint64_t> offsets,
                      std::span<const std::uint64_t> kept_arcs) {
    std::vector<std::uint64_t> kept(kept_arcs.size());
    for (std::size_t row = 0; row < kept.size(); ++row) {
        const auto first = typed.ends.begin() + offsets[row];
        kept[row] = std::reduce(first, first + kept_arcs[row]);
    }
    close_gaps(typed.types, offsets, kept);
    close_gaps(typed.weights, offsets, kept);
    close_gaps(typed.ends, offsets, kept_arcs);
    std::inclusive_scan(typed.ends.begin(), typed.ends.end(), typed.ends.begin());
}

}  // namespace

Adjacency make_adjacency(std::vector<EdgeList> lists, Traits traits, Range owned, Combine combine,
                         const Workers& workers, Type untyped) {
    traits.multigraph = traits.multigraph && traits.typed;
    Adjacency rows{traits, owned, {}, {}, {}, {}};
    scatter(lists, rows, workers);
    lists.clear();
    if (traits.multigraph)
        rows.typed = {std::vector<std::uint64_t>(rows.types.size(), 1), rows.types, rows.weights};

    std::vector<std::uint64_t> kept(owned.size());
    std::atomic<std::uint64_t> dropped = 0;
    workers.for_each(divide_up(owned.size(), rows_per_task), [&](std::size_t task, unsigned) {
        RowSorter sorter(rows, combine, untyped);
        const Range block = Range{0, owned.size()}.block(task, rows_per_task);
        for (std::uint64_t row = block.begin; row < block.end; ++row) {
            kept[row] =
                sorter.tidy(static_cast<Node>(owned.begin + row), {rows.offsets[row], rows.offsets[row + 1]});
        }
        dropped += sorter.dropped_typed_edges();
    });
    rows.dropped_typed_edges = dropped;
    if (traits.multigraph) close_typed_gaps(rows.typed, rows.offsets, kept);
    close_gaps(rows.targets, rows.offsets, kept);
    close_gaps(rows.weights, rows.offsets, kept);
    close_gaps(rows.types, rows.offsets, kept);
    std::inclusive_scan(kept.begin(), kept.end(), rows.offsets.begin() + 1);
    return rows;
}

void promote_to_multigraph(Adjacency& rows) {
    assert(rows.traits.typed && !rows.traits.multigraph);
    rows.traits.multigraph = true;
    rows.typed = {std::vector<std::uint64_t>(rows.types.size()), rows.types, rows.weights};
    std::iota(rows.typed.ends.begin(), rows.typed.ends.end(), std::uint64_t{1});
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
