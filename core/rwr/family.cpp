#include "chromawalk/core/rwr/family.hpp"

#include <algorithm>
#include <unordered_map>

#include "chromawalk/core/rwr/tally.hpp"

namespace chromawalk::rwr {
namespace {

/// The observation counts as one more draw, so that no p-value is 0.
double empirical_p(std::uint64_t as_high, std::uint64_t draws) {
    return static_cast<double>(1 + as_high) / static_cast<double>(1 + draws);
}

void add_p_values(Family& family, std::span<const std::uint64_t> counts, std::uint64_t replicates) {
    std::uint64_t pool = 0;
    for (std::size_t row = 0; row <= family.size(); ++row) pool += counts[CountLayout::pooled(row)];
    std::uint64_t as_high = 0;
    for (std::size_t row = 0; row < family.size(); ++row) {
        as_high += counts[CountLayout::pooled(row)];
        family[row].p_value = empirical_p(as_high, pool);
        if (family[row].is_query) continue;
        family[row].node_p_value =
            empirical_p(counts[CountLayout::matched(row)], replicates - counts[CountLayout::started(row)]);
    }
}

// Benjamini and Hochberg's step-up adjustment.
void add_q_values(Family& family) {
    std::vector<Member*> tested;
    for (Member& member : family) {
        if (!member.is_query) tested.push_back(&member);
    }
    std::ranges::sort(tested, {}, &Member::node_p_value);
    double least = 1;
    for (std::size_t rank = tested.size(); rank > 0; --rank) {
        Member& member = *tested[rank - 1];
        least = std::min(
            least, member.node_p_value * static_cast<double>(tested.size()) / static_cast<double>(rank));
        member.q_value = least;
    }
}

}  // namespace

Family make_family(const Starts& set, std::span<const Score> observed, std::span<const std::uint64_t> counts,
                   std::uint64_t replicates, const Species& species) {
    Family family;
    family.reserve(observed.size());
    std::unordered_map<std::uint32_t, double> best_of_species;
    for (const auto& [node, score] : observed) {
        family.push_back({.node = node,
                          .is_query = std::ranges::binary_search(set, node),
                          .score = score,
                          .max_norm_score = score / observed.front().value});
        if (species.of(node) == graph::Names::absent) continue;
        family.back().species_norm_score =
            score / best_of_species.try_emplace(species.of(node), score).first->second;
    }
    if (replicates > 0) {
        add_p_values(family, counts, replicates);
        add_q_values(family);
    }
    return family;
}

}  // namespace chromawalk::rwr
