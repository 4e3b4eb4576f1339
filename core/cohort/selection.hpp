#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/annotation/mutable_label_set.hpp"
#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/range.hpp"

namespace chromawalk::cohort {

/// The numbers of labels, out of `total`, whose share is at least `least` and at most `most`.
[[nodiscard]] Range counts_between(long double least, long double most, std::uint64_t total);

/// Which rows are wanted: those that have an allowed number of labels in all, and of each group.
struct Selection {
    struct Group {
        std::vector<annotation::Label> members;  // distinct
        Range counts;
    };
    static constexpr std::size_t most_groups = 8;

    Range counts;
    std::vector<Group> groups;
};

/// Follows the rows of a cursor from its first on, at a cost for each label that changes. One thread's.
class alignas(unshared) Selector {
public:
    Selector(const Selection& selection, annotation::Label labels);

    /// Whether the next row, which `changes` have led to, is wanted.
    [[nodiscard]] bool accepts_next(std::span<const annotation::Label> changes,
                                    const annotation::MutableLabelSet& labels);

private:
    const Selection& selection_;
    std::vector<std::uint8_t> groups_of_;  // by label, a bit for each group
    std::vector<std::uint64_t> counts_;    // by group
};

}  // namespace chromawalk::cohort
