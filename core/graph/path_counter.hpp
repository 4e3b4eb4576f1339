#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "chromawalk/core/graph/search.hpp"

namespace chromawalk::graph {

/// Brandes's method. The search records the arcs that lie on shortest paths, so the way back reads only
/// those.
class PathCounter {
public:
    PathCounter(const Graph& graph, Length length);

    /// Adds to each inner node its share of the shortest paths from `source` to each target.
    void add_betweenness(Node source, std::span<double> sums);

    /// Adds to each node the number of shortest paths from `source` that pass through it.
    void add_stress(Node source, std::span<double> sums);

private:
    void search(Node source);
    void search_by_hops(Node source);
    void search_by_length(Node source);

    /// The sum of `onward_` over the successors of order_[index].
    [[nodiscard]] double onward_from(std::size_t index) const;

    const Graph& graph_;
    std::optional<ShortestPaths> dijkstra_;
    std::vector<Node>
        order_;  // The first `reached_` count; one spare lets the search append without a branch.
    std::size_t reached_ = 0;
    std::vector<Node> level_;  // Hops, or with lengths the place in `order_`; no_node between searches.
    std::vector<double> paths_;
    std::vector<double> onward_;
    std::vector<Node> successors_;
    std::vector<std::uint64_t> first_successor_;
    std::vector<Node> buffer_;
};

}  // namespace chromawalk::graph
