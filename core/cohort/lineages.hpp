#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/cohort/tree.hpp"
#include "chromawalk/core/learn/random.hpp"

namespace chromawalk::cohort {

/// The model in which a trait is an effect of each lineage plus noise.
struct Lineages {
    std::vector<std::uint32_t> of_sample;  ///< Numbered from 0.
    double ratio = 0;                      ///< The variance of the effects over that of the noise.
    double mean = 0;
};

/// The cut of the tree that gives the trait the highest restricted likelihood. Noise can only be told from
/// effects within a lineage, so there are at most half as many as samples.
[[nodiscard]] Lineages fit_lineages(const Tree& tree, std::span<const double> trait);

/// Permutes a trait on two levels: the lineages exchange their standardised means, and the samples of each
/// lineage their deviations from its mean. The result follows the lineages as closely as the trait does.
class TraitPermuter {
public:
    TraitPermuter(const Lineages& lineages, std::span<const double> trait);

    [[nodiscard]] std::size_t lineages() const { return groups_.size(); }

    void draw(learn::Random random, std::span<double> permuted) const;

private:
    struct Group {
        std::vector<std::uint32_t> samples;
        std::vector<double> deviations;
        double spread = 0;  // the standard deviation of its mean
    };

    std::vector<Group> groups_;
    std::vector<double> scores_;  // the standardised means
};

}  // namespace chromawalk::cohort
