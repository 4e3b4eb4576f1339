#include "chromawalk/io/learn/plot_items.hpp"

#include <algorithm>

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

std::string group_of(graph::Node node, const learn::NodeLabels& labels) {
    const auto found = std::ranges::lower_bound(labels.nodes, node);
    std::string group;
    if (found == labels.nodes.end() || *found != node) return group;
    for (const std::uint32_t label : labels.of_nodes[found - labels.nodes.begin()]) {
        if (!group.empty()) group += '|';
        group += labels.classes[label];
    }
    return group;
}

std::string group_of(graph::Edge edge, const learn::NodeLabels& labels) {
    const std::string first = group_of(edge.source, labels);
    const std::string second = group_of(edge.target, labels);
    if (first.empty() || second.empty()) return "";
    return first == second ? first : "between labels";
}

}  // namespace

PlotItems nodes_to_plot(const NodeVectors& embedding, const std::optional<learn::NodeLabels>& labels,
                        PlotSample sample) {
    const std::vector<std::uint64_t> chosen = choose(embedding.names.size(), sample);
    PlotItems items{embedding.values.select(chosen), {}, {}, embedding.names.size()};
    for (const std::uint64_t number : chosen) {
        const auto node = static_cast<graph::Node>(number);
        items.names.emplace_back(embedding.names[node]);
        if (labels) items.groups.push_back(group_of(node, *labels));
    }
    return items;
}

PlotItems edges_to_plot(const graph::Graph& graph, const learn::Matrix& embedding,
                        const learn::EdgeFeatures& features, const std::optional<learn::NodeLabels>& labels,
                        PlotSample sample) {
    const graph::EdgeList edges = graph.edge_list();
    if (edges.size() == 0) throw Error("the graph has no edge to plot");
    PlotItems items{{}, {}, {}, edges.size()};
    std::vector<graph::Edge> pairs;
    for (const std::uint64_t index : choose(edges.size(), sample)) {
        const graph::Edge edge = pairs.emplace_back(edges.ends[index]);
        items.names.push_back(fmt::format("{} {} {}", graph.names()[edge.source],
                                          graph.directed() ? "→" : "–", graph.names()[edge.target]));
        if (labels) {
            items.groups.push_back(group_of(edge, *labels));
        } else if (graph.traits().typed) {
            items.groups.emplace_back(graph.labels()->edge_types[edges.types[index]]);
        }
    }
    learn::describe_pairs(features, embedding, pairs, items.vectors);
    return items;
}

}  // namespace chromawalk::io
