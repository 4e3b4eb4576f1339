#include "chromawalk/core/annotation/column_matching.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <functional>
#include <numeric>
#include <tuple>
#include <utility>

#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/narrow.hpp"
#include "chromawalk/core/radix_sort.hpp"

namespace chromawalk::annotation {
namespace {

constexpr std::uint32_t unpaired = ~std::uint32_t{0};
constexpr std::size_t candidates_per_column = 4;
constexpr std::size_t steps_per_bit = 8;
constexpr std::size_t most_steps_per_row = 2048;

bool better(const ColumnMatching::Candidate& a, const ColumnMatching::Candidate& b) {
    return std::tie(b.similarity, a.first, a.second) < std::tie(a.similarity, b.first, b.second);
}

/// Takes its argument over, so that the unsorted copy is freed at once.
Lists shortest_first(Lists&& unsorted) {
    const Lists lists = std::move(unsorted);
    std::vector<std::uint32_t> order(lists.size());
    std::iota(order.begin(), order.end(), 0);
    radix_sort(order, [&](std::uint32_t index) { return lists[index].size(); });
    Lists sorted;
    sorted.items.reserve(lists.items.size());
    for (const std::uint32_t index : order)
        sorted.add({lists[index], static_cast<std::uint32_t>(lists[index].size())});
    return sorted;
}

}  // namespace

/// One worker's tallies.
class alignas(unshared) ColumnMatching::Counter {
public:
    explicit Counter(const ColumnMatching& matching)
        : matching_(matching),
          shared_(matching.columns()),
          in_column_(matching.rows_.size()),
          seen_(matching.columns() + 1) {}

    /// Short rows say most about a column and cost least, so they nominate its partners, within a budget.
    /// The nominees' similarity is then counted over all rows.
    void add_candidates(std::uint32_t column) {
        const std::span<const std::uint32_t> rows = matching_.columns_[column];
        std::uint32_t* shared = shared_.data();
        std::uint32_t* seen = seen_.data();
        std::size_t steps = 0;
        std::size_t used = 0;
        bool is_exact = true;
        for (; used < rows.size() && steps < steps_per_bit * (rows.size() + 16); ++used) {
            prefetch(rows.subspan(used));
            std::span<const std::uint32_t> others = matching_.rows_[rows[used]];
            if (others.size() > most_steps_per_row) {  // then about the column's neighbours in it
                others = others.subspan((others.size() - most_steps_per_row) * column / matching_.columns(),
                                        most_steps_per_row);
                is_exact = false;
            }
            for (const std::uint32_t other : others) {
                *seen = other;
                seen += shared[other]++ == 0 ? 1 : 0;
            }
            steps += others.size();
        }
        const std::span<Candidate> best = nominate(column, {seen_.data(), seen});
        if (!is_exact || used < rows.size()) recount(column, best);
        found.insert(found.end(), best.begin(), best.end());
    }

    std::vector<Candidate> found;

private:
    void prefetch(std::span<const std::uint32_t> rows) const {
        const Lists& lists = matching_.rows_;
        if (rows.size() > 8) prefetch_line(&lists.bounds[rows[8]]);
        if (rows.size() > 4) prefetch_line(lists[rows[4]].data());
    }

    /// The geometric mean of the shared bits, which favour large columns, and the Jaccard index, which
    /// ignores size.
    [[nodiscard]] float similarity(std::uint32_t a, std::uint32_t b, std::uint32_t shared) const {
        const std::size_t sizes = std::size_t{matching_.sizes_[a]} + matching_.sizes_[b];
        return static_cast<float>(shared) / std::sqrt(static_cast<float>(sizes - shared));
    }

    /// The best of the columns `seen`, in order. Clears their tallies.
    std::span<Candidate> nominate(std::uint32_t column, std::span<const std::uint32_t> seen) {
        // Shared bits over this bound the similarity, which rules out most columns without a look at them.
        const float root = std::sqrt(static_cast<float>(matching_.sizes_[column]));
        std::uint32_t least_shared = 0;
        nominees_.clear();
        for (const std::uint32_t other : seen) {
            const std::uint32_t shared = std::exchange(shared_[other], 0);
            if (shared < least_shared || other == column) continue;
            const Candidate nominee{similarity(column, other, shared), column, other};
            if (nominees_.size() == candidates_per_column) {
                if (!better(nominee, nominees_.back())) continue;
                nominees_.pop_back();
            }
            nominees_.insert(std::ranges::upper_bound(nominees_, nominee, better), nominee);
            if (nominees_.size() == candidates_per_column) {
                least_shared = static_cast<std::uint32_t>(0.999F * root * nominees_.back().similarity);
            }
        }
        return nominees_;
    }

    void recount(std::uint32_t column, std::span<Candidate> candidates) {
        for (const Candidate& candidate : candidates)
            prefetch_line(matching_.columns_[candidate.second].data());
        for (const std::uint32_t row : matching_.columns_[column]) in_column_[row] = 1;
        for (Candidate& candidate : candidates) {
            std::uint32_t shared = 0;
            for (const std::uint32_t row : matching_.columns_[candidate.second]) shared += in_column_[row];
            candidate.similarity = similarity(column, candidate.second, shared);
        }
        for (const std::uint32_t row : matching_.columns_[column]) in_column_[row] = 0;
    }

    const ColumnMatching& matching_;
    std::vector<std::uint32_t> shared_;
    std::vector<std::uint8_t> in_column_;
    std::vector<std::uint32_t> seen_;
    std::vector<Candidate> nominees_;
};

ColumnMatching::ColumnMatching(Label labels, Lists sample)
    : linkage_(labels), nodes_(labels), rows_(shortest_first(std::move(sample))), private_rows_(labels) {
    std::iota(nodes_.begin(), nodes_.end(), 0);
    replace_columns(nodes_);
    transpose();
}

std::vector<ColumnMatching::Candidate> ColumnMatching::candidates(std::uint32_t part, std::uint32_t parts,
                                                                  const Workers& workers) const {
    const Range own{0, part < columns() ? divide_up(columns() - part, parts) : 0};
    const std::size_t tasks = std::min<std::size_t>(own.size(), 64 * std::size_t{workers.count()});
    std::vector<Counter> counters(workers.count(), Counter(*this));
    workers.for_each(tasks, [&](std::size_t task, unsigned worker) {
        const Range share = own.part(task, tasks);
        for (std::uint64_t i = share.begin; i < share.end; ++i) {
            counters[worker].add_candidates(static_cast<std::uint32_t>(part + i * parts));
        }
    });
    std::vector<Candidate> all;
    for (const Counter& counter : counters) all.insert(all.end(), counter.found.begin(), counter.found.end());
    return all;
}

std::vector<std::uint32_t> ColumnMatching::pair_up(std::vector<Candidate> candidates) const {
    radix_sort(candidates, [](const Candidate& c) { return std::uint64_t{c.first} << 32 | c.second; });
    radix_sort(candidates, [](const Candidate& c) { return ~std::bit_cast<std::uint32_t>(c.similarity); });
    std::vector<std::uint32_t> partner(columns(), unpaired);
    std::size_t pairs = 0;
    const auto pair = [&](std::uint32_t a, std::uint32_t b) {
        partner[a] = b;
        partner[b] = a;
        ++pairs;
    };
    for (const Candidate& candidate : candidates) {
        if (partner[candidate.first] == unpaired && partner[candidate.second] == unpaired) {
            pair(candidate.first, candidate.second);
        }
    }
    // A column whose candidates are taken waits for the next round, unless rounds would shrink too slowly.
    // Then the smallest are paired, for which a poor partner costs least.
    std::vector<std::uint32_t> waiting;
    for (std::uint32_t column = 0; column < columns(); ++column) {
        if (partner[column] == unpaired) waiting.push_back(column);
    }
    radix_sort(waiting, [&](std::uint32_t column) { return sizes_[column]; });
    const auto least_pairs = divide_up(columns(), 8);
    for (std::size_t i = 0; i + 1 < waiting.size() && pairs < least_pairs; i += 2)
        pair(waiting[i], waiting[i + 1]);
    return partner;
}

void ColumnMatching::match(std::vector<Candidate> candidates) {
    const std::vector<std::uint32_t> partner = pair_up(std::move(candidates));
    std::vector<std::uint32_t> new_column(columns());
    std::vector<Linkage::Node> nodes;
    for (std::uint32_t column = 0; column < columns(); ++column) {
        const std::uint32_t other = partner[column];
        if (other < column) {
            new_column[column] = new_column[other];
            continue;
        }
        new_column[column] = static_cast<std::uint32_t>(nodes.size());
        nodes.push_back(other == unpaired ? nodes_[column]
                                          : linkage_.join(std::array{nodes_[column], nodes_[other]}));
    }
    nodes_ = std::move(nodes);
    replace_columns(new_column);
    transpose();
}

void ColumnMatching::replace_columns(std::span<const std::uint32_t> new_column) {
    std::vector<std::uint32_t> private_rows(columns());
    for (std::size_t column = 0; column < new_column.size(); ++column)
        private_rows[new_column[column]] += private_rows_[column];
    std::vector<std::uint32_t> last_row(columns(), unpaired);
    std::uint32_t kept_rows = 0;
    std::uint32_t kept = 0;
    for (std::uint32_t row = 0, at = 0; row < rows_.size(); ++row) {
        const std::uint32_t first = kept;
        for (; at < rows_.bounds[row + 1]; ++at) {
            const std::uint32_t column = rows_.items[kept] = new_column[rows_.items[at]];
            kept += std::exchange(last_row[column], row) != row ? 1 : 0;
        }
        if (kept - first == 1) ++private_rows[rows_.items[--kept]];
        if (kept > first) rows_.bounds[++kept_rows] = kept;
    }
    rows_.bounds.resize(std::size_t{kept_rows} + 1);
    rows_.items.resize(kept);
    private_rows_ = std::move(private_rows);
}

void ColumnMatching::transpose() {
    columns_.bounds.assign(std::size_t{columns()} + 1, 0);
    for (const std::uint32_t column : rows_.items) ++columns_.bounds[column];
    sizes_.resize(columns());
    std::ranges::transform(private_rows_, columns_.bounds, sizes_.begin(), std::plus{});
    std::inclusive_scan(columns_.bounds.begin(), columns_.bounds.end(), columns_.bounds.begin());
    columns_.items.resize(rows_.items.size());
    for (std::uint32_t row = rows_.size(); row-- > 0;) {
        for (const std::uint32_t column : rows_[row]) columns_.items[--columns_.bounds[column]] = row;
    }
}

}  // namespace chromawalk::annotation
