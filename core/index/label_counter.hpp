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

    explicit LabelCounter(annotation::Label labels) : counts_(labels), marked_(labels) {}

    /// The labels with at least `least` >= 1 k-mers, most first and then in order. Reorders `terms`.
    /// Valid until the next call.
    [[nodiscard]] std::span<const Match> count(std::span<Term> terms, std::uint64_t least);

private:
    /// Adds a term to the candidates that have it, and drops those that are then below `least`.
    void add_and_drop(const Term& term, std::uint64_t least);

    std::vector<std::uint64_t> counts_;  // by label; all zero between uses
    std::vector<std::uint16_t> marked_;  // likewise
    std::vector<Match> candidates_;
};

}  // namespace chromawalk::index
