#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include "chromawalk/core/graph/graph.hpp"

// Here and in the other analyses, a Graph must be whole. Nothing recurses.
namespace chromawalk::graph {

/// The length of an arc: 1, its weight, or 1 over its weight.
enum class Length : std::uint8_t { hops, cost, inverse };

/// Shortest paths from one set of sources after another. A search costs only what it reaches.
class ShortestPaths {
public:
    static constexpr double unreached = std::numeric_limits<double>::infinity();

    /// Searches breadth first where all lengths are 1, and else by Dijkstra's method.
    ShortestPaths(const Graph& graph, Length length);

    void search(std::span<const Node> sources);
    void search(Node source) { search({&source, 1}); }

    /// The nodes reached, by ascending distance.
    [[nodiscard]] const std::vector<Node>& order() const { return order_; }
    [[nodiscard]] double distance(Node node) const { return distance_[node]; }

    /// Of a node that was reached; a source has no_node.
    [[nodiscard]] Node parent(Node node) const { return parent_[node]; }

    [[nodiscard]] double length(Arc arc) const {
        return length_ == Length::inverse ? 1 / graph_.weight(arc)
               : length_ == Length::cost  ? graph_.weight(arc)
                                          : 1;
    }

private:
    void breadth_first();
    void dijkstra();

    const Graph& graph_;
    Length length_;
    std::vector<Node> order_;
    std::vector<double> distance_;
    std::vector<Node> parent_;
    std::vector<Node> buffer_;
};

struct Visit {
    Node node;
    Node parent;
    double distance;
};

/// The nodes that `source` reaches, in preorder, lower-numbered neighbours first. Distance is depth in the
/// tree.
[[nodiscard]] std::vector<Visit> depth_first(const Graph& graph, Node source);

/// The nodes that `source` reaches, by ascending distance.
[[nodiscard]] std::vector<Visit> nearest_first(const Graph& graph, Node source, Length length);

/// The part of `visits` that leads from their source to `target`; empty if they do not reach it.
[[nodiscard]] std::vector<Visit> path_to(std::span<const Visit> visits, Node target);

/// Up to 64 breadth-first searches at once, one per bit of a word, so that they share each scan of a row.
class ParallelSearch {
public:
    static constexpr std::size_t width = 64;

    explicit ParallelSearch(const Graph& graph) : graph_(graph), seen_(graph.nodes()), next_(graph.nodes()) {}

    /// Calls `reach(hops, searches)` when the searches whose bits are set first reach some node but their
    /// source.
    template <class OnReach>
    void search(std::span<const Node> sources, OnReach reach) {
        start(sources);
        for (std::uint64_t hops = 1; advance(); ++hops) {
            for (const auto& [node, searches] : frontier_) reach(hops, searches);
        }
    }

private:
    void start(std::span<const Node> sources);
    bool advance();

    const Graph& graph_;
    std::vector<std::uint64_t> seen_;
    std::vector<std::uint64_t> next_;
    std::vector<std::pair<Node, std::uint64_t>> frontier_;
    std::vector<Node> touched_;
    std::vector<Node> arrivals_;
    std::vector<Node> buffer_;
};

}  // namespace chromawalk::graph
