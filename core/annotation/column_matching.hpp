#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/annotation/linkage.hpp"
#include "chromawalk/core/annotation/lists.hpp"
#include "chromawalk/core/workers.hpp"

namespace chromawalk::annotation {

/// Greedy pairwise matching: round after round, the most similar columns are paired and replaced by their
/// union. Similarity is counted through the sampled rows, and each column keeps a few candidates, so neither
/// time nor memory grows with the square of the labels.
class ColumnMatching {
public:
    struct Candidate {
        float similarity;
        std::uint32_t first;
        std::uint32_t second;
    };

    /// `sample` lists the labels of each sampled row.
    ColumnMatching(Label labels, Lists sample);

    [[nodiscard]] bool done() const { return nodes_.size() <= 1; }

    /// The columns left in this round.
    [[nodiscard]] std::uint32_t columns() const { return static_cast<std::uint32_t>(nodes_.size()); }

    /// The best partners of every `parts`-th column, starting with column `part`.
    [[nodiscard]] std::vector<Candidate> candidates(std::uint32_t part, std::uint32_t parts,
                                                    const Workers& workers) const;

    /// Ends a round, given the candidates of all parts in any order.
    void match(std::vector<Candidate> candidates);

    [[nodiscard]] const Linkage& linkage() const { return linkage_; }

private:
    class Counter;

    [[nodiscard]] std::vector<std::uint32_t> pair_up(std::vector<Candidate> candidates) const;
    void replace_columns(std::span<const std::uint32_t> new_column);
    void transpose();

    Linkage linkage_;
    std::vector<Linkage::Node> nodes_;  // the subtree that each column stands for
    Lists rows_;                        // from the shortest to the longest, as they were at first
    Lists columns_;
    std::vector<std::uint32_t>
        private_rows_;                  // of each column: rows that it has alone, and that the lists lack
    std::vector<std::uint32_t> sizes_;  // of each column, with those
};

}  // namespace chromawalk::annotation
