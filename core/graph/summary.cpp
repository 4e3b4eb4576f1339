#include "chromawalk/core/graph/summary.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>
#include <string_view>

#include "chromawalk/core/graph/triangles.hpp"

namespace chromawalk::graph {
namespace {

constexpr std::size_t most_named_nodes = 5;

/// `uses` has a count for each of the `texts`, which may each name several types.
TypeCounts count_types(const Names& texts, std::span<const std::uint64_t> uses) {
    TypeCounts result;
    std::map<std::string_view, std::uint64_t> counts;
    for (Type text = 0; text < texts.size(); ++text) {
        if (uses[text] == 0) continue;
        std::vector<std::string_view> types = split_types(texts[text]);
        std::ranges::sort(types);
        types.erase(std::unique(types.begin(), types.end()), types.end());
        for (const std::string_view type : types) counts[type] += uses[text];
        if (types.empty()) result.untyped += uses[text];
        if (types.size() > 1) result.with_several += uses[text];
    }
    result.counts.reserve(counts.size());
    for (const auto& [type, count] : counts) result.counts.emplace_back(type, count);
    std::stable_sort(result.counts.begin(), result.counts.end(),
                     [](const auto& a, const auto& b) { return a.second > b.second; });
    return result;
}

TypeCounts count_node_types(const Labels& labels) {
    std::vector<std::uint64_t> uses(labels.node_types.size());
    for (const Type type : labels.type_of_node) ++uses[type];
    return count_types(labels.node_types, uses);
}

TypeCounts count_edge_types(const Graph& graph) {
    if (!graph.traits().typed) return {};
    std::vector<std::uint64_t> uses(graph.labels()->edge_types.size());
    graph.for_each_edge(graph.owned(), [&](Edge, Arc arc) {
        for (const Type type : graph.typed_edges(arc).types) ++uses[type];
    });
    return count_types(graph.labels()->edge_types, uses);
}

void add_singletons(Summary& summary, const Graph& graph, std::span<const std::uint64_t> degree) {
    for (Node node = 0; node < graph.nodes(); ++node) {
        const bool has_only_a_loop = degree[node] == 2 && graph.has_arc(node, node);
        if (degree[node] > 0 && !has_only_a_loop) continue;
        Singletons& kind = has_only_a_loop ? summary.singletons_with_loops : summary.singletons;
        if (++kind.count <= most_named_nodes) kind.first_names.emplace_back(graph.names()[node]);
    }
}

}  // namespace

double Summary::median_degree() const {
    const auto degree_at = [&](std::uint64_t place) {
        for (const auto& [degree, count] : degrees) {
            if (place < count) return static_cast<double>(degree);
            place -= count;
        }
        return 0.0;
    };
    return (degree_at((nodes - 1) / 2) + degree_at(nodes / 2)) / 2;
}

std::vector<std::uint64_t> degrees(const Graph& graph) {
    std::vector<std::uint64_t> ends(graph.nodes());
    graph.for_each_edge(graph.owned(), [&](Edge edge, Arc) {
        ++ends[edge.source];
        ++ends[edge.target];
    });
    return ends;
}

Summary begin_summary(const Graph& graph) {
    Summary summary;
    summary.traits = graph.traits();
    summary.nodes = graph.nodes();
    summary.edges = graph.typed_edge_count();
    summary.loops = graph.typed_loop_count();
    summary.pairs = graph.edges();
    summary.loop_pairs = graph.loops();
    summary.structure_bytes = graph.structure_bytes();
    summary.node_types = count_node_types(*graph.labels());
    summary.edge_types = count_edge_types(graph);
    const std::vector<double>& weights =
        graph.multigraph() ? graph.rows().typed.weights : graph.rows().weights;
    if (!weights.empty()) {
        const auto [least, most] = std::ranges::minmax(weights);
        summary.weight_range = {least, most};
    }

    const std::vector<std::uint64_t> degree = degrees(graph);
    for (const std::uint64_t value : degree) ++summary.degrees[value];
    add_singletons(summary, graph, degree);
    std::vector<Node> nodes(graph.nodes());
    std::iota(nodes.begin(), nodes.end(), Node{0});
    const std::size_t hubs = std::min(most_named_nodes, nodes.size());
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
