#include "chromawalk/core/learn/degrees.hpp"

#include <cmath>
#include <numeric>

#include "chromawalk/core/error.hpp"

namespace chromawalk::learn {

std::vector<std::uint32_t> degrees_of(const Graph& graph) {
    std::vector<std::uint32_t> degrees(graph.nodes());
    graph.for_each_edge(graph.owned(), [&](Edge edge, graph::Arc) {
        ++degrees[edge.source];
        if (edge.target != edge.source) ++degrees[edge.target];
    });
    return degrees;
}

void require_edges(const Graph& graph) {
    if (graph.edges() == graph.loops())
        throw Error("the graph has no edge between two nodes, so there is nothing to learn from");
}

DegreeSampler::DegreeSampler(const Graph& graph) : slots_(graph.nodes()) {
    std::vector<double> shares;
    shares.reserve(graph.nodes());
    for (const std::uint32_t degree : degrees_of(graph)) shares.push_back(std::pow(degree, 0.75));
    std::vector<Node> nodes(graph.nodes());
    std::iota(nodes.begin(), nodes.end(), 0);
    std::vector<std::uint32_t> scratch;
    walk::fill_alias_table(nodes, shares, std::reduce(shares.begin(), shares.end()), slots_, scratch);
}

}  // namespace chromawalk::learn
