#include "chromawalk/core/rwr/family.hpp"

#include <span>
#include <unordered_map>

namespace chromawalk::rwr {
namespace {

void add_p_values(std::span<Member> members, const MonteCarloTest& test) {
    const std::vector<double> p_values = test.node_p_values();
    const std::vector<double> q_values = benjamini_hochberg(p_values, test.tests());
    for (std::size_t row = 0; row < members.size(); ++row) {
        members[row].p_value = test.pooled_p_value(row);
        if (members[row].is_query) continue;
        members[row].node_p_value = p_values[row];
        members[row].q_value = q_values[row];
    }
}

}  // namespace

Family make_family(const MonteCarloTest& test, const Species& species) {
    Family family;
    family.replicates = test.replicates();
    std::vector<Member>& members = family.members;
    members.reserve(test.observed().size());
    std::unordered_map<std::uint32_t, double> best_of_species;
    for (const auto& [node, score] : test.observed()) {
        members.push_back({.node = node,
                           .is_query = test.is_query(members.size()),
                           .score = score,
                           .max_norm_score = score / test.observed().front().value});
        if (species.of(node) == graph::Names::absent) continue;
        members.back().species_norm_score =
            score / best_of_species.try_emplace(species.of(node), score).first->second;
    }
    if (test.replicates() > 0) add_p_values(members, test);
    return family;
}

}  // namespace chromawalk::rwr
