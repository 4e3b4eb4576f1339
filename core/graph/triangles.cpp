#include "chromawalk/core/graph/triangles.hpp"

#include <utility>

namespace chromawalk::graph {

TriangleFinder::TriangleFinder(const Graph& graph) {
    std::vector<Node> degree(graph.nodes());
    for (Node node = 0; node < graph.nodes(); ++node)
        degree[node] = static_cast<Node>(graph.out_degree(node));
    above_.reserve(graph.edges());
    std::vector<Node> buffer;
    for (Node node = 0; node < graph.nodes(); ++node) {
        for (const Node other : graph.neighbours(node, buffer)) {
            if (std::pair(degree[node], node) < std::pair(degree[other], other)) above_.push_back(other);
        }
        offsets_.push_back(above_.size());
    }
}

// The low bit of a mark says that the node neighbours `node`; the rest counts its triangles as third corner.
void TriangleFinder::count_from(Node node, std::span<std::uint64_t> counts,
                                std::span<std::uint32_t> marks) const {
    for (const Node second : above(node)) marks[second] = 1;
    for (const Node second : above(node)) {
        std::uint64_t found = 0;
        for (const Node third : above(second)) {
            const std::uint32_t closes = marks[third] & 1;
            marks[third] += 2 * closes;
            found += closes;
        }
        counts[node] += found;
        counts[second] += found;
    }
    for (const Node third : above(node)) counts[third] += std::exchange(marks[third], 0) / 2;
}

std::uint64_t triads_at(const Graph& graph, Node node) {
    const std::uint64_t others = graph.out_degree(node) - (graph.has_arc(node, node) ? 1 : 0);
    return others * (others - 1) / 2;
}

std::vector<double> clustering(const Graph& undirected, std::span<const std::uint64_t> triangles) {
    std::vector<double> shares(undirected.nodes());
    for (Node node = 0; node < undirected.nodes(); ++node) {
        if (triangles[node] == 0) continue;
        shares[node] =
            static_cast<double>(triangles[node]) / static_cast<double>(triads_at(undirected, node));
    }
    return shares;
}

}  // namespace chromawalk::graph
