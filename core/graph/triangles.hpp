#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/graph/graph.hpp"

namespace chromawalk::graph {

/// Finds each triangle of an undirected graph once, from its corner of lowest degree, in O(edges^1.5) in all.
class TriangleFinder {
public:
    explicit TriangleFinder(const Graph& graph);

    /// Adds 1 at each corner of the triangles found from `node`. `marks` is a zero for each node, and is left
    /// so.
    void count_from(Node node, std::span<std::uint64_t> counts, std::span<std::uint32_t> marks) const;

private:
    [[nodiscard]] std::span<const Node> above(Node node) const {
        return {above_.data() + offsets_[node], above_.data() + offsets_[node + 1]};
    }

    std::vector<std::uint64_t> offsets_{0};
    std::vector<Node> above_;
};

/// The pairs of distinct neighbours of `node`, itself aside: the triads that it is the middle of.
[[nodiscard]] std::uint64_t triads_at(const Graph& graph, Node node);

/// The share of each node's triads that are closed, given the `triangles` at each; 0 if it has none.
[[nodiscard]] std::vector<double> clustering(const Graph& undirected,
                                             std::span<const std::uint64_t> triangles);

}  // namespace chromawalk::graph
