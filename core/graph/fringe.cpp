#include "chromawalk/core/graph/fringe.hpp"

#include <algorithm>

#include "chromawalk/core/graph/search.hpp"

namespace chromawalk::graph {

// Each search runs in all components at once. A sweep starts from the node farthest from the centre so far,
// and the next centre is the node whose greatest distance from those starts is least.
Fringe find_fringe(const Graph& graph, const Components& components) {
    constexpr int sweeps = 4;
    Fringe fringe;
    if (graph.nodes() == 0) return fringe;
    ShortestPaths paths(graph, Length::hops);
    const auto search = [&](const std::vector<Node>& sources) {
        paths.search(sources);
        const auto longest = static_cast<std::uint64_t>(paths.distance(paths.order().back()));
        fringe.longest_seen = std::max(fringe.longest_seen, longest);
    };
    std::vector<Node> farthest_start(graph.nodes());
    const auto search_from_centres = [&] {
        std::vector<Node> centres(components.sizes.size(), no_node);
        for (Node node = 0; node < graph.nodes(); ++node) {
            Node& centre = centres[components.of_node[node]];
            if (centre == no_node || farthest_start[node] < farthest_start[centre] ||
                (farthest_start[node] == farthest_start[centre] &&
                 graph.out_degree(node) > graph.out_degree(centre))) {
                centre = node;
            }
        }
        search(centres);
    };

    search_from_centres();
    for (int sweep = 0; sweep < sweeps; ++sweep) {
        std::vector<Node> starts(components.sizes.size());
        for (const Node node : paths.order()) starts[components.of_node[node]] = node;
        search(starts);
        for (Node node = 0; node < graph.nodes(); ++node) {
            farthest_start[node] = std::max(farthest_start[node], static_cast<Node>(paths.distance(node)));
        }
        search_from_centres();
    }
    for (auto node = paths.order().rbegin(); node != paths.order().rend(); ++node) {
        const auto depth = static_cast<Node>(paths.distance(*node));
        if (2 * std::uint64_t{depth} <= fringe.longest_seen) break;
        fringe.nodes.push_back(*node);
        fringe.depths.push_back(depth);
    }
    return fringe;
}

}  // namespace chromawalk::graph
