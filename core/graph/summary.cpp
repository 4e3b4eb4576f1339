#include "chromawalk/core/graph/summary.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "chromawalk/core/graph/triangles.hpp"

namespace chromawalk::graph {
namespace {

std::uint64_t types_in_use(const Names& names, std::span<const Type> types) {
    std::vector<bool> used(names.size());
    for (const Type type : types) used[type] = true;
    Names single;
    for (Type type = 0; type < names.size(); ++type) {
        if (!used[type]) continue;
        for (const std::string_view name : split_types(names[type])) single.insert(name);
    }
    return single.size();
}

}  // namespace

std::vector<std::uint64_t> degrees(const Graph& graph) {
    std::vector<std::uint64_t> ends(graph.nodes());
    graph.for_each_edge(graph.owned(), [&](Edge edge, Arc) {
        ++ends[edge.source];
        ++ends[edge.target];
    });
    return ends;
}

Summary begin_summary(const Graph& graph) {
    constexpr std::size_t most_hubs = 5;
    const Labels& labels = *graph.labels();
    Summary summary;
    summary.traits = graph.traits();
    summary.nodes = graph.nodes();
    summary.edges = graph.edges();
    summary.loops = graph.loops();
    summary.structure_bytes = graph.structure_bytes();
    summary.node_types = types_in_use(labels.node_types, labels.type_of_node);
    summary.edge_types = types_in_use(labels.edge_types, graph.rows().types);
    if (!graph.rows().weights.empty()) {
        const auto [least, most] = std::ranges::minmax(graph.rows().weights);
        summary.weight_range = {least, most};
    }

    const std::vector<std::uint64_t> degree = degrees(graph);
    for (const std::uint64_t value : degree) ++summary.degrees[value];
    std::vector<Node> nodes(graph.nodes());
    std::iota(nodes.begin(), nodes.end(), Node{0});
    const std::size_t hubs = std::min(most_hubs, nodes.size());
    std::ranges::partial_sort(nodes, nodes.begin() + hubs, std::greater(),
                              [&](Node node) { return std::pair(degree[node], ~node); });
    for (const Node node : std::span(nodes).first(hubs))
        summary.hubs.emplace_back(graph.names()[node], degree[node]);
    return summary;
}

void add_components(Summary& summary, const Graph& graph, const Components& connected) {
    for (const std::uint64_t size : connected.sizes) ++summary.component_sizes[size];
    summary.components = connected.sizes.size();
    summary.strong_components = graph.directed() ? strong_components(graph).sizes.size() : summary.components;
}

void add_triangles(Summary& summary, const Graph& undirected, std::span<const std::uint64_t> triangles) {
    summary.triangles = std::accumulate(triangles.begin(), triangles.end(), std::uint64_t{0}) / 3;
    for (Node node = 0; node < undirected.nodes(); ++node) summary.triads += triads_at(undirected, node);
    for (const double share : clustering(undirected, triangles)) summary.mean_clustering += share;
    summary.mean_clustering /= std::max<Node>(undirected.nodes(), 1);
}

}  // namespace chromawalk::graph
