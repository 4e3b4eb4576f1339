#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/cohort/lineages.hpp"
#include "chromawalk/core/learn/random.hpp"

namespace chromawalk::cohort {

/// Draws traits that follow the relatedness of the samples as the observed one does, but no pattern. No
/// single way does that for all traits, so a replicate has one of each:
/// - A shuffle on two levels keeps outliers and skew. Lineages exchange their standardised
/// means,
///   and the samples of each lineage their deviations from its mean.
/// - Random signs keep how much the trait differs at each fork of the tree.
class TraitPermuter {
public:
    /// With an empty `tree`, a replicate is only the shuffle.
    TraitPermuter(const Lineages& lineages, const Tree& tree, std::span<const double> trait);

    [[nodiscard]] std::size_t lineages() const { return groups_.size(); }
    [[nodiscard]] std::size_t traits_per_replicate() const { return forks_.empty() ? 1 : 2; }

    /// The traits of all replicates are numbered in a row. Each depends on the seed and its number alone.
    void draw(std::uint64_t seed, std::uint64_t number, std::span<double> permuted) const;

private:
    struct Group {
        std::vector<std::uint32_t> samples;
        std::vector<double> deviations;
        double spread = 0;  // the standard deviation of its mean
    };

    struct Fork {
        Join join;
        double share;  // of the absorbed cluster in the samples of both
        double gap;    // its mean less that of the kept one
    };

    void shuffle_lineages(learn::Random random, std::span<double> permuted) const;
    void flip_forks(learn::Random random, std::span<double> permuted) const;

    std::vector<Group> groups_;
    std::vector<double> scores_;  // their standardised means
    std::vector<Fork> forks_;     // from the root down
};

}  // namespace chromawalk::cohort
