#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/annotation/label_set.hpp"

namespace chromawalk::index {

struct Match {
    annotation::Label label;
    std::uint64_t kmers;

    friend bool operator==(Match, Match) = default;
};

/// Counts a read's k-mers by label, without touching most labels of its large rows. One thread's.
class LabelCounter {
public:
    struct Term {
        annotation::LabelSet labels;
        std::uint64_t kmers;
    };

    explicit LabelCounter(annotation::Label labels) : counts_(labels) {}

    /// The labels with at least `least` >= 1 k-mers, most first and then in order. Reorders `terms`.
    /// Valid until the next call.
    [[nodiscard]] std::span<const Match> count(std::span<Term> terms, std::uint64_t least);

private:
    void add_to_candidates(const Term& term);
    void drop_below(std::uint64_t least);

    std::vector<std::uint64_t> counts_;  // non-zero for the candidates
    std::vector<annotation::Label> candidates_;
    std::vector<Match> matches_;
};

}  // namespace chromawalk::index
