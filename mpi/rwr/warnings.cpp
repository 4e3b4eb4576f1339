#include "chromawalk/mpi/rwr/warnings.hpp"

#include <algorithm>
#include <span>

namespace chromawalk::mpi {
namespace {

using Warnings = std::vector<std::string>;

double mean_out_degree(const graph::Graph& graph, std::span<const graph::Node> nodes) {
    std::uint64_t sum = 0;
    for (const graph::Node node : nodes) sum += graph.out_degree(node);
    return static_cast<double>(sum) / static_cast<double>(nodes.size());
}

/// Well-connected nodes gather in dense parts of the graph, whatever else they have in common.
void warn_of_high_degrees(std::span<const graph::Node> members, const SetTest& set, const graph::Graph& graph,
                          Warnings& warnings) {
    const double own = mean_out_degree(graph, members);
    const double drawn = mean_out_degree(graph, set.nulls.pool());
    if (own < 2 * drawn) return;
    warnings.push_back(
        fmt::format("its mean degree is {:.3g}, but that of its random sets only {:.3g}, which alone can "
                    "give hits (to rule that out, pass --match-each-degree)",
                    own, drawn));
}

void warn_of_crowded_pool(const SetTest& set, const graph::Graph& graph, Warnings& warnings) {
    const std::span<const graph::Node> pool = set.nulls.pool();
    const auto is_in_pool = [&](const rwr::Score& score) {
        const std::uint64_t degree = graph.out_degree(score.node);
        return degree >= graph.out_degree(pool.front()) && degree <= graph.out_degree(pool.back());
    };
    const std::span<const rwr::Score> reached = set.test.observed();
    const double of_pool =
        static_cast<double>(std::ranges::count_if(reached, is_in_pool)) / static_cast<double>(pool.size());
    if (of_pool < std::max(0.1, 4 * static_cast<double>(reached.size()) / graph.nodes())) return;
    warnings.push_back(
        fmt::format("no node is significant, but {:.0f}% of the nodes of similar degree lie around this set "
                    "itself, so random sets do too (to draw them from other nodes too, raise --degree-range)",
                    100 * of_pool));
}

void warn_of_few_replicates(const rwr::MonteCarloTest& test, const FamilyOptions& options,
                            Warnings& warnings) {
    const std::uint64_t needed = rwr::replicates_for_a_lone_hit(test.tests());
    if (test.replicates() >= needed || test.is_settled()) return;
    warnings.push_back(
        fmt::format("no q-value is below {}, and {} replicates are too few to rule one out (a lone hit among "
                    "{} nodes needs {} {}{})",
                    rwr::significance, test.replicates(), io::show_count(test.tests()),
                    options.replicates ? "--replicates" : "--max-replicates", needed,
                    options.replicates ? "; without that option, a set gets as many as it needs" : ""));
}

}  // namespace

Warnings warnings_for(const rwr::Family& family, const SetTest& set, bool converged,
                      const graph::Graph& graph, const FamilyOptions& options) {
    constexpr std::string_view to_converge = "(raise --max-iterations or --tolerance)";
    Warnings warnings;
    if (!converged) {
        warnings.push_back(fmt::format("the walk did not converge in {} iteration(s) {}",
                                       options.walk.max_iterations, to_converge));
    }
    if (set.test.replicates() == 0) return warnings;
    if (set.nulls.degree_range() != options.degrees.range) {
        warnings.push_back(fmt::format(
            "too few nodes of similar degree to draw from; the degree range is widened to {} ({} nodes)",
            set.nulls.degree_range(), set.nulls.pool().size()));
    }
    if (set.test.unconverged() > 0) {
        warnings.push_back(fmt::format("{} replicate(s) did not converge {}",
                                       io::show_count(set.test.unconverged()), to_converge));
    }

    std::vector<graph::Node> members;
    for (const rwr::Member& member : family.members) {
        if (member.is_query) members.push_back(member.node);
    }
    if (std::ranges::none_of(family.members, &rwr::Member::is_significant)) {
        if (members.size() > 2) warn_of_crowded_pool(set, graph, warnings);  // fewer cannot gather anyway
        warn_of_few_replicates(set.test, options, warnings);
    } else if (!options.degrees.by_member) {
        warn_of_high_degrees(members, set, graph, warnings);
    }
    return warnings;
}

}  // namespace chromawalk::mpi
