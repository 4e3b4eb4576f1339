#include "chromawalk/core/annotation/row_diff.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/numbering.hpp"
#include "chromawalk/core/radix_sort.hpp"

namespace chromawalk::annotation {

/// The rows asked for, numbered first, and all rows on their ways to anchors.
struct RowDiff::Forest {
    static constexpr std::uint32_t none = Numbering<RowId>::absent;

    struct Vertex {
        std::uint32_t successor = none;
        std::uint32_t anchor = none;
        std::uint32_t depth = 0;
    };

    Numbering<RowId> rows;
    std::vector<Vertex> vertices;
    std::vector<std::uint32_t> order;  // tree by tree, each vertex after its successor

    std::uint32_t add(RowId row) {
        const std::uint32_t vertex = rows.insert(row);
        if (vertex == vertices.size()) vertices.emplace_back();
        return vertex;
    }

    /// The first index of `order` from `index` on at which a tree starts.
    [[nodiscard]] std::size_t tree_start(std::size_t index) const {
        while (index < order.size() && vertices[order[index]].depth > 0) ++index;
        return index;
    }
};

RowDiff::RowDiff(std::unique_ptr<const LabelMatrix> differences, Successors successors,
                 std::uint64_t max_path)
    : LabelMatrix(differences->row_count(), differences->label_count()),
      differences_(std::move(differences)),
      successors_(std::move(successors)),
      max_path_(std::min(max_path, row_count())) {
    if (successors_.row_count() != row_count())
        throw Inconsistent("the anchors do not cover the {} rows", row_count());
}

void RowDiff::check_path(RowId row, std::uint64_t steps) const {
    if (steps > max_path_) throw Inconsistent("row {} reaches no anchor within {} steps", row, max_path_);
}

RowDiff::Forest RowDiff::ways_to_anchors(std::span<const RowId> rows) const {
    Forest forest;
    forest.rows.reset(rows.size());
    for (const RowId row : rows) forest.add(row);

    std::vector<std::uint32_t> way;
    for (std::uint32_t start = 0; start < rows.size(); ++start) {
        std::uint32_t at = start;
        while (forest.vertices[at].anchor == Forest::none) {
            if (const std::optional<RowId> successor = successors_.of(forest.rows.key(at))) {
                way.push_back(at);
                check_path(rows[start], way.size());
                at = forest.add(*successor);
            } else {
                forest.vertices[at].anchor = at;
                forest.order.push_back(at);
            }
        }
        check_path(rows[start], way.size() + forest.vertices[at].depth);
        for (; !way.empty(); at = way.back(), way.pop_back()) {
            forest.vertices[way.back()] = {at, forest.vertices[at].anchor, forest.vertices[at].depth + 1};
            forest.order.push_back(way.back());
        }
    }
    const auto anchor_of = [&](std::uint32_t vertex) { return forest.vertices[vertex].anchor; };
    radix_sort(forest.order, anchor_of);
    return forest;
}

LabelSets RowDiff::labels_of(std::span<const RowId> rows, const Workers& workers) const {
    const Forest forest = ways_to_anchors(rows);
    std::vector<std::uint32_t> by_row(forest.order.size());
    std::iota(by_row.begin(), by_row.end(), 0);
    radix_sort(by_row, [&](std::uint32_t vertex) { return forest.rows.key(vertex); });
    std::vector<RowId> ascending(by_row.size());
    std::ranges::transform(by_row, ascending.begin(),
                           [&](std::uint32_t vertex) { return forest.rows.key(vertex); });

    // Each vertex has its stored difference at first, and its labels once it is decoded.
    const LabelSets differences = differences_->labels_of(ascending, workers);
    std::vector<LabelSet> sets(by_row.size());
    for (std::size_t i = 0; i < by_row.size(); ++i) sets[by_row[i]] = differences[i];

    std::vector<LabelSets> kept;
    for (unsigned worker = 0; worker < workers.count(); ++worker) kept.emplace_back(label_count());
    constexpr std::size_t task_rows = 1024;
    workers.for_each(divide_up(sets.size(), task_rows), [&](std::size_t task, unsigned worker) {
        const Range block = Range{0, sets.size()}.block(task, task_rows);
        const std::size_t end = forest.tree_start(block.end);
        LabelSets passed(label_count());
        for (std::size_t i = forest.tree_start(block.begin); i < end; ++i) {
            const std::uint32_t vertex = forest.order[i];
            const std::uint32_t successor = forest.vertices[vertex].successor;
            LabelSets& storage = vertex < rows.size() ? kept[worker] : passed;
            sets[vertex] = successor == Forest::none ? storage.add(sets[vertex])
                                                     : storage.add_difference(sets[vertex], sets[successor]);
        }
    });

    LabelSets decoded(label_count());
    for (LabelSets& part : kept) decoded.splice(std::move(part));
    sets.resize(rows.size());
    decoded.rearrange(std::move(sets));
    return decoded;
}

std::vector<RowId> RowDiff::rows_of(Label label) const {
    bits::BitString has_label(row_count());
    bits::BitString known(row_count());
    bits::BitString flips(row_count());
    for (const RowId row : differences_->rows_of(label)) flips.set(row);

    std::vector<RowId> rows;
    std::vector<RowId> way;
    for (RowId row = 0; row < row_count(); ++row) {
        std::optional<RowId> at = row;
        for (; at && !known[*at]; at = successors_.of(*at)) {
            check_path(row, way.size());
            way.push_back(*at);
        }
        for (bool has = at && has_label[*at]; !way.empty(); way.pop_back()) {
            has ^= flips[way.back()];
            if (has) has_label.set(way.back());
            known.set(way.back());
        }
        if (has_label[row]) rows.push_back(row);
    }
    return rows;
}

}  // namespace chromawalk::annotation
