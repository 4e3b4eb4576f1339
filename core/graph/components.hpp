#pragma once

#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "chromawalk/core/graph/graph.hpp"

namespace chromawalk::graph {

/// Union-find, by size and with path halving.
class DisjointSets {
public:
    explicit DisjointSets(Node nodes) : parent_(nodes), size_(nodes, 1) {
        std::iota(parent_.begin(), parent_.end(), Node{0});
    }

    [[nodiscard]] Node find(Node node) {
        while (parent_[node] != node) node = parent_[node] = parent_[parent_[node]];
        return node;
    }

    /// Whether the ends were in different sets.
    bool unite(Edge edge) {
        Node large = find(edge.source);
        Node small = find(edge.target);
        if (large == small) return false;
        if (size_[large] < size_[small]) std::swap(large, small);
        parent_[small] = large;
        size_[large] += size_[small];
        return true;
    }

private:
    std::vector<Node> parent_;
    std::vector<Node> size_;
};

/// Numbered from 0 by descending size, then by lowest node.
struct Components {
    std::vector<Node> of_node;
    std::vector<std::uint64_t> sizes;
};

/// Ignores direction.
[[nodiscard]] Components connected_components(const Graph& graph);

[[nodiscard]] Components strong_components(const Graph& graph);

}  // namespace chromawalk::graph
