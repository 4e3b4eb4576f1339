#include "chromawalk/core/graph/derive.hpp"

#include <algorithm>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/graph/components.hpp"
#include "chromawalk/core/graph/summary.hpp"

namespace chromawalk::graph {
namespace {

/// The nodes that `keep` marks, and the edges between them.
Graph induced(const Graph& graph, const EdgeList& all, const std::vector<bool>& keep,
              const Workers& workers) {
    const Labels& old = *graph.labels();
    const auto labels = std::make_shared<Labels>(Labels{{}, old.edge_types, old.node_types, {}});
    std::vector<Node> number(graph.nodes());
    for (Node node = 0; node < graph.nodes(); ++node) {
        if (!keep[node]) continue;
        number[node] = labels->nodes.insert(old.nodes[node]);
        if (!old.type_of_node.empty()) labels->type_of_node.push_back(old.type_of_node[node]);
    }
    EdgeList edges =
        all.where([&](std::size_t i) { return keep[all.ends[i].source] && keep[all.ends[i].target]; });
    for (Edge& edge : edges.ends) edge = {number[edge.source], number[edge.target]};
    return make_graph(labels, std::move(edges), graph.traits(), Combine::max, workers);
}

/// Marks the `types` that are `name`, or that have it as one of several. Without a name there are no marks.
std::vector<bool> find_types(const Names& types, const std::optional<std::string>& name,
                             std::string_view kind, std::string_view flag) {
    if (!name) return {};
    std::vector<bool> marks(types.size());
    for (Type type = 0; type < types.size(); ++type)
        marks[type] = types[type] == *name || std::ranges::count(split_types(types[type]), *name) > 0;
    if (std::find(marks.begin(), marks.end(), true) == marks.end())
        throw Error("no {} has the type '{}' (types are read with {})", kind, *name, flag);
    return marks;
}

/// The labels of `first`, and after them what is new in `second`.
std::shared_ptr<Labels> joined_labels(const Labels& first, const Labels& second) {
    auto labels = std::make_shared<Labels>(first);
    const std::vector<Node> nodes = labels->nodes.insert_packed(second.nodes.packed());
    if (first.type_of_node.empty() && second.type_of_node.empty()) return labels;
    const Type none = labels->node_types.insert("");
    labels->type_of_node.resize(labels->nodes.size(), none);
    for (Node node = 0; node < second.type_of_node.size(); ++node) {
        Type& type = labels->type_of_node[nodes[node]];
        if (type == none) type = labels->node_types.insert(second.node_types[second.type_of_node[node]]);
    }
    return labels;
}

/// The edges of `graph` in the numbers of `labels`.
EdgeList translated(const Graph& graph, Labels& labels, Traits traits) {
    EdgeList edges = graph.edge_list();
    const std::vector<Node> nodes = labels.nodes.insert_packed(graph.names().packed());
    const std::vector<Type> types = labels.edge_types.insert_packed(graph.labels()->edge_types.packed());
    for (Edge& edge : edges.ends) edge = {nodes[edge.source], nodes[edge.target]};
    for (Type& type : edges.types) type = types[type];
    if (traits.weighted) edges.weights.resize(edges.size(), 1);
    if (traits.typed && !graph.traits().typed) edges.types.resize(edges.size(), labels.edge_types.insert(""));
    return edges;
}

}  // namespace

Undirected::Undirected(const Graph& graph, const Workers& workers) : graph_(graph) {
    if (!graph.directed()) return;
    copy_ = make_graph(graph.labels(), {graph.edge_list().ends, {}, {}}, Traits{}, Combine::max, workers);
}

Graph filtered(const Graph& graph, const Filter& filter, const Workers& workers) {
    const Labels& labels = *graph.labels();
    const std::vector<bool> node_types = find_types(labels.node_types, filter.node_type, "node", "--nodes");
    const std::vector<bool> edge_types =
        find_types(labels.edge_types, filter.edge_type, "edge", "--type-column");
    const std::vector<std::uint64_t> degree = degrees(graph);
    std::vector<bool> keep(graph.nodes());
    for (Node node = 0; node < graph.nodes(); ++node) {
        keep[node] = (filter.nodes.empty() || filter.nodes[node]) &&
                     (node_types.empty() || node_types[labels.type_of_node[node]]) &&
                     degree[node] >= filter.min_degree &&
                     degree[node] <= filter.max_degree.value_or(degree[node]);
    }
    const EdgeList all = graph.edge_list();
    const EdgeList edges = all.where([&](std::size_t i) {
        const double weight = all.weight(i);
        return weight >= filter.min_weight && weight <= filter.max_weight.value_or(weight) &&
               (edge_types.empty() || edge_types[all.types[i]]) &&
               !(filter.drop_loops && all.ends[i].source == all.ends[i].target);
    });
    Graph result = induced(graph, edges, keep, workers);
    if (!filter.largest_component && !filter.drop_isolated) return result;

    const Components components = connected_components(result);
    const std::vector<std::uint64_t> degree_left = degrees(result);
    keep.resize(result.nodes());
    for (Node node = 0; node < result.nodes(); ++node) {
        keep[node] = (!filter.largest_component || components.of_node[node] == 0) &&
                     (!filter.drop_isolated || degree_left[node] > 0);
    }
    return induced(result, result.edge_list(), keep, workers);
}

Graph combined(const Graph& first, const Graph& second, SetOperation operation, Combine combine,
               const Workers& workers) {
    if (first.directed() != second.directed()) {
        throw Error("one graph is directed and the other is not (read both with --directed, or neither)");
    }
    const Traits traits{first.directed(), first.weighted() || second.weighted(),
                        first.traits().typed || second.traits().typed};
    const std::shared_ptr<Labels> labels = joined_labels(*first.labels(), *second.labels());

    std::vector<EdgeList> lists;
    const auto take = [&](const Graph& own, const Graph& other, bool takes_its_own) {
        const EdgeList edges = translated(own, *labels, traits);
        std::vector<Node> there(labels->nodes.size());
        for (Node node = 0; node < there.size(); ++node)
            there[node] = other.names().find(labels->nodes[node]);
        lists.push_back(edges.where([&](std::size_t i) {
            const Edge edge{there[edges.ends[i].source], there[edges.ends[i].target]};
            const bool shared =
                edge.source != no_node && edge.target != no_node && other.has_arc(edge.source, edge.target);
            return shared ? operation == SetOperation::either || operation == SetOperation::both
                          : takes_its_own;
        }));
    };
    take(first, second, operation != SetOperation::both);
    take(second, first, operation == SetOperation::either || operation == SetOperation::one_only);
    return {labels, make_adjacency(std::move(lists), traits, {0, labels->nodes.size()}, combine, workers)};
}

}  // namespace chromawalk::graph
