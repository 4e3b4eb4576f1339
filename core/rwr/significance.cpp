#include "chromawalk/core/rwr/significance.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>
#include <utility>

#include "chromawalk/core/rwr/tally.hpp"

namespace chromawalk::rwr {
namespace {

/// The observation counts as one more draw, so that no p-value is 0.
double empirical_p(std::uint64_t as_high, std::uint64_t draws) {
    return static_cast<double>(1 + as_high) / static_cast<double>(1 + draws);
}

struct Interval {
    double low;
    double high;
};

/// One-sided 95% bounds on a small chance: the root of a Poisson count has a standard deviation of 1/2.
Interval likely_p(std::uint64_t as_high, std::uint64_t draws) {
    constexpr double margin = 1.645 / 2;
    const double low = std::max(0.0, std::sqrt(static_cast<double>(as_high)) - margin);
    const double high = std::sqrt(static_cast<double>(as_high + 1)) + margin;
    return {low * low / static_cast<double>(1 + draws), high * high / static_cast<double>(1 + draws)};
}

std::ptrdiff_t count_significant(std::span<const double> p_values, std::uint64_t tests) {
    return std::ranges::count_if(benjamini_hochberg(p_values, tests),
                                 [](double q) { return q < significance; });
}

}  // namespace

std::vector<double> benjamini_hochberg(std::span<const double> p_values, std::uint64_t tests) {
    std::vector<std::size_t> order(p_values.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t test) { return p_values[test]; });
    std::vector<double> q_values(p_values.size());
    double least = 1;
    for (std::size_t rank = order.size(); rank > 0; --rank) {
        const std::size_t test = order[rank - 1];
        if (p_values[test] < 1)
            least = std::min(least, p_values[test] * static_cast<double>(tests) / static_cast<double>(rank));
        q_values[test] = least;
    }
    return q_values;
}

MonteCarloTest::MonteCarloTest(const Starts& set, std::vector<Score> observed, Node nodes)
    : observed_(std::move(observed)), watched_(observed_), tests_(nodes - set.size()) {
    rows_.reserve(observed_.size());
    for (const Score& score : observed_) rows_.push_back({std::ranges::binary_search(set, score.node)});
}

void MonteCarloTest::pool(std::span<const std::uint64_t> counts) {
    std::uint64_t pool = 0;
    for (std::size_t row = 0; row <= rows_.size(); ++row) pool += counts[CountLayout::pooled(row)];
    std::uint64_t as_high = 0;
    for (std::size_t row = 0; row < rows_.size(); ++row) {
        as_high += counts[CountLayout::pooled(row)];
        rows_[row].pooled_p_value = empirical_p(as_high, pool);
    }
}

void MonteCarloTest::add_pass(std::span<const std::uint64_t> counts, std::uint64_t replicates) {
    const CountLayout layout{watched_.size()};
    assert(counts.size() == layout.size());
    const bool is_first = replicates_ == 0;
    if (is_first) pool(counts);
    replicates_ += replicates;
    unconverged_ += counts[layout.unconverged()];

    watched_.clear();
    std::size_t counted = 0;
    for (std::size_t index = 0; index < rows_.size(); ++index) {
        Row& row = rows_[index];
        if (!is_first && !row.is_open()) continue;
        row.draws += replicates - counts[CountLayout::started(counted)];
        row.matches += counts[CountLayout::matched(counted++)];
        if (row.is_open()) watched_.push_back(observed_[index]);
    }
}

std::vector<double> MonteCarloTest::node_p_values() const {
    std::vector<double> p_values;
    p_values.reserve(rows_.size());
    for (const Row& row : rows_) p_values.push_back(row.is_query ? 1 : empirical_p(row.matches, row.draws));
    return p_values;
}

bool MonteCarloTest::is_settled() const {
    std::vector<double> best = node_p_values();
    std::vector<double> worst = best;
    for (std::size_t index = 0; index < rows_.size(); ++index) {
        const Row& row = rows_[index];
        if (!row.is_open()) continue;
        const Interval likely = likely_p(row.matches, row.draws);
        best[index] = likely.low;
        worst[index] = std::min(likely.high, empirical_p(enough_matches, row.draws));
    }
    return count_significant(best, tests_) == count_significant(worst, tests_);
}

}  // namespace chromawalk::rwr
