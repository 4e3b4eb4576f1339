#include "chromawalk/mpi/learn/predict_warnings.hpp"

#include <algorithm>
#include <cstdint>
#include <set>
#include <vector>

namespace chromawalk::mpi {

using graph::Graph;
using graph::PairSpace;

void warn_of_impossible_pairs(const std::string& path, std::span<const io::NamedPair> pairs,
                              const PairSpace& space, io::Log& log) {
    const std::uint64_t outside = std::ranges::count_if(pairs, [&](const io::NamedPair& pair) {
        return pair.known() && pair.ends.source != pair.ends.target && !space.contains(pair.ends);
    });
    if (outside > 0) {
        log.warn(
            "{}: the network is trained on nothing like {} of the pairs, which are no possible edges, so "
            "their "
            "scores mean little (pass --possible-pairs all)",
            path, io::show_count(outside));
    }
}

void warn_of_easy_tests(const Graph& graph, const PairSpace& space, learn::Negatives negatives,
                        io::Log& log) {
    constexpr std::uint64_t negligible = 20;  // one in so many
    std::uint64_t mutual = 0;
    if (graph.directed()) {
        graph.for_each_edge(graph.owned(), [&](graph::Edge edge, graph::Arc) {
            mutual += graph.has_arc(edge.target, edge.source);
        });
    }
    if (mutual > graph.edges() / negligible) {
        log.warn(
            "{}% of the edges have a reverse, which gives them away in a test (if direction means nothing, "
            "leave out --directed)",
            100 * mutual / graph.edges());
    }
    std::set<PairSpace::Group> drawn_from;
    for (const PairSpace::Block& block : space.blocks()) {
        if (block.edges > 0) drawn_from.insert({block.source, block.target});
    }
    const std::vector<std::uint32_t> degrees = learn::degrees_of(graph);
    std::uint64_t isolated = 0;
    for (graph::Node node = 0; node < graph.nodes(); ++node)
        isolated += degrees[node] == 0 && drawn_from.contains(space.group_of(node)) ? 1 : 0;
    if (negatives == learn::Negatives::uniform && isolated > graph.nodes() / negligible) {
        log.warn(
            "{}% of the nodes have no edge, and their pairs are easy negatives (pass --non-edges degree)",
            100 * isolated / graph.nodes());
    }
}

void warn_of_even_degrees(std::span<const learn::Comparison> holdouts, io::Log& log) {
    constexpr double clearly_below_chance = 0.4;
    double auroc = 0;
    for (const learn::Comparison& holdout : holdouts)
        auroc += holdout.baseline.auroc / static_cast<double>(holdouts.size());
    if (auroc < clearly_below_chance) {
        log.warn(
            "the degree product is below chance, at AUROC {:.2f}: holding out an edge lowers its nodes' "
            "degrees, "
            "which shows where degrees are nearly equal (pass --non-edges degree)",
            auroc);
    }
}

}  // namespace chromawalk::mpi
