#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/rwr/solver.hpp"

namespace chromawalk::rwr {

/// Where the counts of one set's replicates stand in an array. A row is an index into the set's observed
/// scores, which descend. The arrays of disjoint replicates add up, element by element and in any order.
struct CountLayout {
    std::uint64_t rows;

    /// The replicates that did not start from the row's node, and scored it at least as high.
    [[nodiscard]] static std::uint64_t matched(std::uint64_t row) { return 3 * row; }
    /// The replicates that started from the row's node.
    [[nodiscard]] static std::uint64_t started(std::uint64_t row) { return 3 * row + 1; }
    /// The scores, of any node, that reach this row's but not the one before. Row `rows` takes the rest.
    [[nodiscard]] static std::uint64_t pooled(std::uint64_t row) { return 3 * row + 2; }
    /// The replicates that the limit on iterations ended.
    [[nodiscard]] std::uint64_t unconverged() const { return 3 * rows; }
    [[nodiscard]] std::uint64_t size() const { return 3 * rows + 3; }
};

/// Counts replicates against a set's observed scores, so that none has to be kept. One thread's.
class Tally {
public:
    explicit Tally(Node nodes) : row_of_(nodes, graph::no_node) {}

    /// Starts from zero. A score matches if it reaches its node's threshold. These descend, and there is one.
    void compare_with(std::span<const Score> thresholds);

    /// Every replicate gives its starts. One that matches no score need not give its scores.
    void add_starts(const Starts& starts);
    void add_scores(const Starts& starts, const Solution& replicate);

    [[nodiscard]] std::span<const std::uint64_t> counts() const { return counts_; }

private:
    [[nodiscard]] std::uint64_t bucket_of(double value) const;
    [[nodiscard]] std::uint64_t first_row_reached(double value) const;

    std::vector<Node> node_of_row_;
    std::vector<Node> row_of_;
    std::vector<double> thresholds_;
    std::vector<std::uint64_t> counts_;

    // Positive reals order like their bits, so the leading bits narrow a search to a row or two.
    std::vector<Node> bucket_starts_;
    unsigned bucket_shift_ = 0;
};

}  // namespace chromawalk::rwr
