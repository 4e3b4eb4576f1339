#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/rwr/solver.hpp"

namespace chromawalk::rwr {

/// The q-value below which a node is called significant.
inline constexpr double significance = 0.05;

/// Enough for one node among `tests` to be significant if no replicate matches it, though half start from it.
[[nodiscard]] inline std::uint64_t replicates_for_a_lone_hit(std::uint64_t tests) {
    return 2 * static_cast<std::uint64_t>(static_cast<double>(tests) / significance);
}

/// Benjamini and Hochberg's step-up adjustment, among so many `tests`: the others have a p-value of 1.
[[nodiscard]] std::vector<double> benjamini_hochberg(std::span<const double> p_values, std::uint64_t tests);

/// The tests of all nodes outside one query set, as its replicates come in, pass by pass. A row is an index
/// into the observed scores.
///
/// A node's test closes after the first pass that brings it to `enough_matches`, as in Besag and Clifford's
/// sequential test (1991). Its p-value stays valid, and later passes watch only the nodes that are left.
class MonteCarloTest {
public:
    static constexpr std::uint64_t enough_matches = 10;

    /// `observed` descends. A node that it lacks was not reached, and counts as a test with a p-value of 1.
    MonteCarloTest(const Starts& set, std::vector<Score> observed, Node nodes);

    [[nodiscard]] std::span<const Score> observed() const { return observed_; }
    [[nodiscard]] bool is_query(std::size_t row) const { return rows_[row].is_query; }
    [[nodiscard]] std::uint64_t tests() const { return tests_; }

    /// What the next pass compares with: all observed scores at first, and then those of the open tests.
    [[nodiscard]] std::span<const Score> watched() const { return watched_; }

    /// `counts` are those of a Tally of the next `replicates` against watched().
    void add_pass(std::span<const std::uint64_t> counts, std::uint64_t replicates);

    [[nodiscard]] std::uint64_t replicates() const { return replicates_; }
    [[nodiscard]] std::uint64_t unconverged() const { return unconverged_; }

    /// Whether the same nodes are significant at both ends of the open tests' confidence intervals, so that
    /// more replicates would hardly change them.
    [[nodiscard]] bool is_settled() const;

    /// Among the scores of all nodes, in the first pass.
    [[nodiscard]] double pooled_p_value(std::size_t row) const { return rows_[row].pooled_p_value; }

    /// By row; 1 for a query node.
    [[nodiscard]] std::vector<double> node_p_values() const;

private:
    struct Row {
        bool is_query = false;
        double pooled_p_value = 1;
        std::uint64_t draws = 0;  // the replicates that did not start from the node
        std::uint64_t matches = 0;

        [[nodiscard]] bool is_open() const { return !is_query && matches < enough_matches; }
    };

    void pool(std::span<const std::uint64_t> counts);

    std::vector<Score> observed_;
    std::vector<Row> rows_;
    std::vector<Score> watched_;
    std::uint64_t tests_;
    std::uint64_t replicates_ = 0;
    std::uint64_t unconverged_ = 0;
};

}  // namespace chromawalk::rwr
