#include "chromawalk/core/cohort/permuter.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>
#include <utility>

namespace chromawalk::cohort {
namespace {

void shuffle(std::span<double> values, learn::Random& random) {
    for (std::size_t left = values.size(); left > 1; --left)
        std::swap(values[left - 1], values[random.below(left)]);
}

}  // namespace

TraitPermuter::TraitPermuter(const Lineages& lineages, const Tree& tree, std::span<const double> trait)
    : groups_(std::ranges::max(lineages.of_sample) + 1) {
    assert(lineages.of_sample.size() == trait.size() && (tree.empty() || tree.size() + 1 == trait.size()));
    for (std::uint32_t sample = 0; sample < trait.size(); ++sample) {
        Group& group = groups_[lineages.of_sample[sample]];
        group.samples.push_back(sample);
        group.deviations.push_back(trait[sample]);
    }
    scores_.reserve(groups_.size());
    for (Group& group : groups_) {
        assert(!group.samples.empty());
        const auto size = static_cast<double>(group.samples.size());
        const double mean = std::accumulate(group.deviations.begin(), group.deviations.end(), 0.0) / size;
        for (double& value : group.deviations) value -= mean;
        group.spread = std::sqrt(lineages.ratio + 1 / size);
        scores_.push_back((mean - lineages.mean) / group.spread);
    }

    std::vector<double> means(trait.begin(), trait.end());
    std::vector<double> sizes(trait.size(), 1);
    forks_.reserve(tree.size());
    for (const Join& join : tree) {
        sizes[join.kept] += sizes[join.absorbed];
        forks_.push_back(
            {join, sizes[join.absorbed] / sizes[join.kept], means[join.absorbed] - means[join.kept]});
        means[join.kept] += forks_.back().share * forks_.back().gap;
    }
    std::ranges::reverse(forks_);
}

void TraitPermuter::draw(std::uint64_t seed, std::uint64_t number, std::span<double> permuted) const {
    if (number % traits_per_replicate() == 0) return shuffle_lineages({seed, number}, permuted);
    flip_forks({seed, number}, permuted);
}

void TraitPermuter::shuffle_lineages(learn::Random random, std::span<double> permuted) const {
    std::vector<double> scores = scores_;
    shuffle(scores, random);
    std::vector<double> deviations;
    for (std::size_t index = 0; index < groups_.size(); ++index) {
        const Group& group = groups_[index];
        deviations = group.deviations;
        shuffle(deviations, random);
        for (std::size_t member = 0; member < deviations.size(); ++member)
            permuted[group.samples[member]] = scores[index] * group.spread + deviations[member];
    }
}

// A cluster's mean waits at its first sample until its fork splits it.
void TraitPermuter::flip_forks(learn::Random random, std::span<double> permuted) const {
    permuted[0] = 0;
    for (const Fork& fork : forks_) {
        const double gap = random.below(2) == 0 ? fork.gap : -fork.gap;
        permuted[fork.join.kept] -= fork.share * gap;
        permuted[fork.join.absorbed] = permuted[fork.join.kept] + gap;
    }
}

}  // namespace chromawalk::cohort
