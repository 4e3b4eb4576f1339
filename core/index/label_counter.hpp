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

    explicit LabelCounter(annotation::Label labels);

    /// The labels with at least `least` >= 1 k-mers, most first and then in order. Reorders `terms`.
    /// Valid until the next call.
    [[nodiscard]] std::span<const Match> count(std::span<Term> terms, std::uint64_t least);

private:
    /// Adds `kmers` to the candidates in a set, and drops those that are then below `least`.
    void add_and_drop(annotation::LabelSet set, std::int32_t kmers, std::int32_t least);

    /// For a set with 2^`Shift` labels in each word.
    template <int Shift>
    void add_and_drop(const std::uint32_t* bitmap, std::int32_t kmers, std::int32_t least);

    std::vector<std::int32_t> by_label_;  // all zero between uses
    std::vector<std::uint32_t> marks_;

    std::size_t candidates_ = 0;  // at the front of the next two
    std::vector<annotation::Label> labels_;
    std::vector<std::int32_t> counts_;
    std::vector<Match> matches_;
};

}  // namespace chromawalk::index
