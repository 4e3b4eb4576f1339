#include "chromawalk/core/graph/derive.hpp"

#include <algorithm>
#include <memory>
#include <span>
#include <utility>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/graph/components.hpp"
#include "chromawalk/core/graph/summary.hpp"

namespace chromawalk::graph {
namespace {

/// A pair of the multigraph `whole` that has all its typed edges in `part` keeps its weight and type. These
/// stem from the repeats in the input, and cannot be told from the typed edges.
void restore_intact_pairs(Adjacency& part, const Graph& whole, std::span<const Node> node_in_whole) {
    for (Node source = 0; source < node_in_whole.size(); ++source) {
        for (Arc arc = part.offsets[source]; arc < part.offsets[source + 1]; ++arc) {
            const Arc old = *whole.find_arc(node_in_whole[source], node_in_whole[part.targets[arc]]);
            if (part.typed.of({arc, arc + 1}).size() < whole.typed_edges(old).size()) continue;
            part.types[arc] = whole.rows().types[old];
            if (whole.weighted()) part.weights[arc] = whole.weight(old);
        }
    }
}

/// The nodes that `keep` marks, and those of the typed edges in `all` that lie between them.
Graph induced(const Graph& graph, const EdgeList& all, const std::vector<bool>& keep, Combine combine,
              const Workers& workers) {
    const Labels& old = *graph.labels();
    const auto labels = std::make_shared<Labels>(Labels{{}, old.edge_types, old.node_types, {}});
    std::vector<Node> number(graph.nodes());
    std::vector<Node> kept;
    for (Node node = 0; node < graph.nodes(); ++node) {
        if (!keep[node]) continue;
        number[node] = labels->nodes.insert(old.nodes[node]);
        kept.push_back(node);
        if (!old.type_of_node.empty()) labels->type_of_node.push_back(old.type_of_node[node]);
    }
    std::vector<EdgeList> lists;
    lists.push_back(
        all.where([&](std::size_t i) { return keep[all.ends[i].source] && keep[all.ends[i].target]; }));
    for (Edge& edge : lists[0].ends) edge = {number[edge.source], number[edge.target]};
    Adjacency rows = make_adjacency(std::move(lists), graph.traits(), {0, kept.size()}, combine, workers);
    if (graph.multigraph()) restore_intact_pairs(rows, graph, kept);
    return {labels, std::move(rows)};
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
        type = labels->node_types.insert(
            join_types(labels->node_types[type], second.node_types[second.type_of_node[node]]));
    }
    return labels;
}

/// The typed edges of `graph` in the numbers of `labels`.
EdgeList translated(const Graph& graph, Labels& labels, Traits traits) {
    EdgeList edges = graph.typed_edge_list();
    const std::vector<Node> nodes = labels.nodes.insert_packed(graph.names().packed());
    const std::vector<Type> types = labels.edge_types.insert_packed(graph.labels()->edge_types.packed());
    for (Edge& edge : edges.ends) edge = {nodes[edge.source], nodes[edge.target]};
    for (Type& type : edges.types) type = types[type];
    if (traits.weighted) edges.weights.resize(edges.size(), 1);
    if (traits.typed && !graph.traits().typed) edges.types.resize(edges.size(), labels.edge_types.insert(""));
    return edges;
}

/// Tells which edges, in the numbers of `labels`, a graph with labels of its own has too.
class EdgeMatcher {
public:
    EdgeMatcher(const Graph& graph, const Labels& labels, bool by_type)
        : graph_(graph),
          by_type_(by_type),
          nodes_(numbers_in(graph.names(), labels.nodes)),
          types_(numbers_in(graph.labels()->edge_types, labels.edge_types)) {}

    [[nodiscard]] bool has(const EdgeList& edges, std::size_t index) const {
        const Edge edge{nodes_[edges.ends[index].source], nodes_[edges.ends[index].target]};
        if (edge.source == no_node || edge.target == no_node) return false;
        const std::optional<Arc> arc = graph_.find_arc(edge.source, edge.target);
        return arc && (!by_type_ || std::ranges::binary_search(graph_.typed_edges(*arc).types,
                                                               types_[edges.types[index]]));
    }

private:
    static std::vector<std::uint32_t> numbers_in(const Names& own, const Names& names) {
        std::vector<std::uint32_t> numbers(names.size());
        for (std::uint32_t i = 0; i < names.size(); ++i) numbers[i] = own.find(names[i]);
        return numbers;
    }

    const Graph& graph_;
    bool by_type_;
    std::vector<Node> nodes_;
    std::vector<Type> types_;
};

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
    const EdgeList all = graph.typed_edge_list();
    const EdgeList edges = all.where([&](std::size_t i) {
        const double weight = all.weight(i);
        return weight >= filter.min_weight && weight <= filter.max_weight.value_or(weight) &&
               (edge_types.empty() || edge_types[all.types[i]]) &&
               !(filter.drop_loops && all.ends[i].source == all.ends[i].target);
    });
    Graph result = induced(graph, edges, keep, filter.combine, workers);
    if (!filter.largest_component && !filter.drop_isolated) return result;

    const Components components = connected_components(result);
    const std::vector<std::uint64_t> degree_left = degrees(result);
    keep.resize(result.nodes());
    for (Node node = 0; node < result.nodes(); ++node) {
        keep[node] = (!filter.largest_component || components.of_node[node] == 0) &&
                     (!filter.drop_isolated || degree_left[node] > 0);
    }
    return induced(result, result.typed_edge_list(), keep, filter.combine, workers);
}

Graph with_only(const Graph& graph, const EdgeList& edges, const Workers& workers) {
    return induced(graph, edges, std::vector<bool>(graph.nodes(), true), Combine::max, workers);
}

Graph without_parallel_edges(const Graph& graph, Combine combine, const Workers& workers) {
    Traits traits = graph.traits();
    traits.multigraph = false;
    return make_graph(graph.labels(), graph.typed_edge_list(), traits, combine, workers);
}

Graph combined(const Graph& first, const Graph& second, SetOperation operation, Combine combine,
               const Workers& workers) {
    if (first.directed() != second.directed()) {
        throw Error("one graph is directed and the other is not (read both with --directed, or neither)");
    }
    const Traits traits{first.directed(), first.weighted() || second.weighted(),
                        first.traits().typed || second.traits().typed,
                        first.multigraph() || second.multigraph()};
    const bool by_type = traits.multigraph && first.traits().typed && second.traits().typed;
    const std::shared_ptr<Labels> labels = joined_labels(*first.labels(), *second.labels());

    std::vector<EdgeList> lists;
    const auto take = [&](const Graph& own, const Graph& other, bool takes_its_own) {
        const EdgeList edges = translated(own, *labels, traits);
        const EdgeMatcher matcher(other, *labels, by_type);
        // In a multigraph, a copy without a type would stand as an edge of its own beside those it matches.
        const bool takes_shared = (operation == SetOperation::either || operation == SetOperation::both) &&
                                  (own.traits().typed || !traits.multigraph);
        lists.push_back(
            edges.where([&](std::size_t i) { return matcher.has(edges, i) ? takes_shared : takes_its_own; }));
    };
    take(first, second, operation != SetOperation::both);
    take(second, first, operation == SetOperation::either || operation == SetOperation::one_only);
    return {labels, make_adjacency(std::move(lists), traits, {0, labels->nodes.size()}, combine, workers,
                                   labels->edge_types.find(""))};
}

}  // namespace chromawalk::graph
