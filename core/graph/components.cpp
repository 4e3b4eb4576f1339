#include "chromawalk/core/graph/components.hpp"

#include <algorithm>
#include <functional>

namespace chromawalk::graph {
namespace {

/// `root` names one node of each node's component.
Components ranked(std::vector<Node> root) {
    std::vector<Node> size(root.size());
    std::vector<Node> roots;
    for (const Node node : root) {
        if (size[node]++ == 0) roots.push_back(node);
    }
    std::ranges::stable_sort(roots, std::greater(), [&](Node node) { return size[node]; });
    Components components{std::move(root), {}};
    std::vector<Node> number(size.size());
    for (const Node node : roots) {
        number[node] = static_cast<Node>(components.sizes.size());
        components.sizes.push_back(size[node]);
    }
    for (Node& component : components.of_node) component = number[component];
    return components;
}

}  // namespace

Components connected_components(const Graph& graph) {
    DisjointSets sets(graph.nodes());
    graph.for_each_edge(graph.owned(), [&](Edge edge, Arc) { sets.unite(edge); });
    std::vector<Node> root(graph.nodes());
    for (Node node = 0; node < graph.nodes(); ++node) root[node] = sets.find(node);
    return ranked(std::move(root));
}

// Tarjan's method.
Components strong_components(const Graph& graph) {
    struct Frame {
        Node node;
        Node lowest;  // The earliest entry among the open nodes that the subtree reaches.
        Range arcs;
    };
    std::vector<Frame> frames;
    std::vector<Node> open;
    std::vector<Node> entry(graph.nodes(), no_node);
    std::vector<Node> root(graph.nodes(), no_node);
    Node entered = 0;
    const auto enter = [&](Node node) {
        entry[node] = entered++;
        open.push_back(node);
        frames.push_back({node, entry[node], graph.arcs_of(node)});
    };
    const auto leave = [&] {
        const Frame left = frames.back();
        frames.pop_back();
        if (left.lowest < entry[left.node]) {
            frames.back().lowest = std::min(frames.back().lowest, left.lowest);
        } else {
            for (; root[left.node] == no_node; open.pop_back()) root[open.back()] = left.node;
        }
    };
    for (Node start = 0; start < graph.nodes(); ++start) {
        if (entry[start] == no_node) enter(start);
        while (!frames.empty()) {
            Frame& frame = frames.back();
            if (frame.arcs.empty()) {
                leave();
            } else if (const Node next = graph.target(frame.node, frame.arcs.begin++);
                       entry[next] == no_node) {
                enter(next);
            } else if (root[next] == no_node) {
                frame.lowest = std::min(frame.lowest, entry[next]);
            }
        }
    }
    return ranked(std::move(root));
}

}  // namespace chromawalk::graph
