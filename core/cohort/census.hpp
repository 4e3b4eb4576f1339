#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/annotation/mutable_label_set.hpp"
#include "chromawalk/core/cache_line.hpp"

namespace chromawalk::cohort {

/// How the k-mers of an index are spread over its labels.
struct Census {
    /// The k-mers that so many labels have, drawn at random: any of them, and all.
    struct Expected {
        double pan;
        double core;
    };

    explicit Census(annotation::Label labels) : spectrum(labels + 1), kmers(labels), private_kmers(labels) {}

    /// The mean over all choices of `drawn` labels, exactly.
    [[nodiscard]] Expected expect(annotation::Label drawn) const;

    std::vector<std::uint64_t> spectrum;       ///< The k-mers that so many labels have.
    std::vector<std::uint64_t> kmers;          ///< By label.
    std::vector<std::uint64_t> private_kmers;  ///< Those that no other label has.
};

/// Follows the rows of a cursor from its first on, at a cost for each label that changes. One thread's.
class alignas(unshared) CensusCounter {
public:
    explicit CensusCounter(annotation::Label labels) : census_(labels), has_row_(labels) {}

    /// With room for a PatternTracker of a few samples.
    [[nodiscard]] static std::uint64_t bytes_for(annotation::Label labels) {
        return 32 * std::uint64_t{labels};
    }

    void add_row(std::span<const annotation::Label> changes, annotation::MutableLabelSet& labels,
                 std::uint64_t kmers);

    void add_to(Census& total) const;

private:
    Census census_;  // a label's k-mers are short of `passed_` while it has the row
    std::vector<std::uint8_t> has_row_;
    std::uint64_t passed_ = 0;
};

/// The modified z-scores of Iglewicz and Hoaglin: distances from the median, in robust standard deviations.
[[nodiscard]] std::vector<double> robust_scores(std::span<const double> values);

[[nodiscard]] double median_of(std::vector<double> values);

}  // namespace chromawalk::cohort
