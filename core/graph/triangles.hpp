#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/graph/graph.hpp"

namespace chromawalk::graph {

/// Each edge of an undirected graph as an arc to its end of higher degree. A triangle is then found once,
/// from its corner of lowest degree, and all of them in O(edges^1.5).
class DegreeOrder {
public:
    explicit DegreeOrder(const Graph& graph);

    /// At most sqrt(2 edges) nodes.
    [[nodiscard]] std::span<const Node> above(Node node) const {
        return {above_.data() + offsets_[node], above_.data() + offsets_[node + 1]};
    }

private:
    std::vector<std::uint64_t> offsets_{0};
    std::vector<Node> above_;
};

/// One thread's part in counting the triangles at each node. Counters of any threads may share `counts`.
/// A counter has arrays for the first `direct_nodes` only, and else a hash table of one node's neighbours.
class TriangleCounter {
public:
    TriangleCounter(const DegreeOrder& order, std::span<std::uint64_t> counts, Node direct_nodes = 1U << 16);

    /// Adds 1 at each corner of the triangles found from `node`, by the next flush() at the latest.
    void count_from(Node node);

    void flush();

private:
    template <class SlotOf>
    void count_with(Node node, SlotOf slot_of);
    void count_hashed(Node node);
    void add(Node node, std::uint64_t triangles);

    const DegreeOrder& order_;
    std::span<std::uint64_t> counts_;
    std::vector<std::uint64_t> pending_;  // for the first nodes, which would be the most contended
    std::vector<std::uint32_t> marks_;    // by slot; all even between two nodes
    std::vector<Node> keys_;              // by slot, where slots are hashed
};

/// The pairs of distinct neighbours of `node`, itself aside: the triads that it is the middle of.
[[nodiscard]] std::uint64_t triads_at(const Graph& graph, Node node);

/// The share of each node's triads that are closed, given the `triangles` at each; 0 if it has none.
[[nodiscard]] std::vector<double> clustering(const Graph& undirected,
                                             std::span<const std::uint64_t> triangles);

}  // namespace chromawalk::graph
