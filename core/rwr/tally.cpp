#include "chromawalk/core/rwr/tally.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace chromawalk::rwr {

std::uint64_t Tally::bucket_of(double value) const {
    return (std::bit_cast<std::uint64_t>(thresholds_.front()) - std::bit_cast<std::uint64_t>(value)) >>
           bucket_shift_;
}

void Tally::compare_with(std::span<const Score> thresholds) {
    for (const Node node : node_of_row_) row_of_[node] = graph::no_node;
    node_of_row_.clear();
    thresholds_.clear();
    for (const Score& score : thresholds) {
        row_of_[score.node] = static_cast<Node>(thresholds_.size());
        node_of_row_.push_back(score.node);
        thresholds_.push_back(score.value);
    }
    counts_.assign(CountLayout{thresholds.size()}.size(), 0);

    bucket_shift_ = 0;
    while (bucket_of(thresholds_.back()) > 8 * thresholds.size()) ++bucket_shift_;
    bucket_starts_.assign(bucket_of(thresholds_.back()) + 2, 0);
    for (const double threshold : thresholds_) ++bucket_starts_[bucket_of(threshold) + 1];
    std::partial_sum(bucket_starts_.begin(), bucket_starts_.end(), bucket_starts_.begin());
}

std::uint64_t Tally::first_row_reached(double value) const {
    if (value >= thresholds_.front()) return 0;
    if (value < thresholds_.back()) return thresholds_.size();
    const std::uint64_t bucket = bucket_of(value);
    return Range{bucket_starts_[bucket], bucket_starts_[bucket + 1]}.first_where(
        [&](std::uint64_t row) { return value >= thresholds_[row]; });
}

void Tally::add_starts(const Starts& starts) {
    for (const Node node : starts) {
        if (row_of_[node] != graph::no_node) ++counts_[CountLayout::started(row_of_[node])];
    }
}

void Tally::add_scores(const Starts& starts, const Solution& replicate) {
    for (const auto& [node, value] : replicate.scores) {
        ++counts_[CountLayout::pooled(first_row_reached(value))];
        const Node row = row_of_[node];
        if (row == graph::no_node || value < thresholds_[row]) continue;
        if (!std::ranges::binary_search(starts, node)) ++counts_[CountLayout::matched(row)];
    }
    if (!replicate.converged) ++counts_[CountLayout{thresholds_.size()}.unconverged()];
}

}  // namespace chromawalk::rwr
