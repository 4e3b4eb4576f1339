#include "chromawalk/io/learn/plot_items.hpp"

#include <algorithm>
#include <iterator>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/graph/spanning.hpp"

namespace chromawalk::io {
namespace {

/// Ascending.
std::vector<std::uint64_t> choose(std::uint64_t count, PlotSample sample) {
    std::vector<std::uint64_t> chosen =
        graph::shuffled(count, learn::seed_for(learn::Purpose::plot_sample, sample.seed));
    chosen.resize(std::min(count, sample.most));
    std::ranges::sort(chosen);
    return chosen;
}

PointLabels labels_of(graph::Node node, const learn::NodeLabels& labels) {
    const auto found = std::ranges::lower_bound(labels.nodes, node);
    if (found == labels.nodes.end() || *found != node) return {};
    return labels.of_nodes[found - labels.nodes.begin()];
}

void label_by_ends(PlotItems& items, std::span<const graph::Edge> pairs, const learn::NodeLabels& labels) {
    items.known_labels = {labels.classes, labels.class_sizes()};
    const std::uint32_t between = items.known_labels.names.insert("between labels");
    items.known_labels.sizes.resize(items.known_labels.names.size(), items.all);
    for (const graph::Edge edge : pairs) {
        const PointLabels first = labels_of(edge.source, labels);
        const PointLabels second = labels_of(edge.target, labels);
        PointLabels& shared = items.labels.emplace_back();
        std::ranges::set_intersection(first, second, std::back_inserter(shared));
        if (shared.empty() && !first.empty() && !second.empty()) shared.push_back(between);
    }
}

void label_by_types(PlotItems& items, std::span<const graph::Edge> pairs, const graph::Graph& graph) {
    const auto labels_at = [&](graph::Arc arc) {
        PointLabels labels;
        for (const graph::Type type : graph.typed_edges(arc).types) {
            for (const std::string_view name : graph::split_types(graph.labels()->edge_types[type]))
                labels.push_back(items.known_labels.names.insert(name));
        }
        return labels;
    };
    graph.for_each_edge(graph.owned(), [&](graph::Edge, graph::Arc arc) {
        const PointLabels labels = labels_at(arc);
        items.known_labels.sizes.resize(items.known_labels.names.size());
        for (const std::uint32_t label : labels) ++items.known_labels.sizes[label];
    });
    for (const graph::Edge edge : pairs) {
        if (const auto arc = graph.find_arc(edge.source, edge.target))
            items.labels.push_back(labels_at(*arc));
    }
}

}  // namespace

std::vector<std::string> PlotItems::label_texts() const {
    std::vector<std::string> texts(labels.size());
    for (std::size_t item = 0; item < labels.size(); ++item) {
        for (const std::uint32_t label : labels[item])
            texts[item] = graph::join_types(texts[item], known_labels.names[label]);
    }
    return texts;
}

PlotItems nodes_to_plot(const NodeVectors& embedding, const std::optional<learn::NodeLabels>& labels,
                        PlotSample sample) {
    const std::vector<std::uint64_t> chosen = choose(embedding.names.size(), sample);
    PlotItems items{embedding.values.select(chosen), {}, {}, {}, embedding.names.size()};
    if (labels) items.known_labels = {labels->classes, labels->class_sizes()};
    for (const std::uint64_t number : chosen) {
        const auto node = static_cast<graph::Node>(number);
        items.names.emplace_back(embedding.names[node]);
        if (labels) items.labels.push_back(labels_of(node, *labels));
    }
    return items;
}

PlotItems edges_to_plot(const graph::Graph& graph, const learn::Matrix& embedding,
                        const learn::EdgeFeatures& features, const std::optional<learn::NodeLabels>& labels,
                        PlotSample sample) {
    const graph::EdgeList edges = graph.edge_list();
    if (edges.size() == 0) throw Error("the graph has no edge to plot");
    PlotItems items{{}, {}, {}, {}, edges.size()};
    std::vector<graph::Edge> pairs;
    for (const std::uint64_t index : choose(edges.size(), sample)) {
        const graph::Edge edge = pairs.emplace_back(edges.ends[index]);
        items.names.push_back(fmt::format("{} {} {}", graph.names()[edge.source],
                                          graph.directed() ? "→" : "–", graph.names()[edge.target]));
    }
    if (labels) {
        label_by_ends(items, pairs, *labels);
    } else if (graph.traits().typed) {
        label_by_types(items, pairs, graph);
    }
    learn::describe_pairs(features, embedding, pairs, items.vectors);
    return items;
}

}  // namespace chromawalk::io
