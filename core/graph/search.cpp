#include "chromawalk/core/graph/search.hpp"

#include <algorithm>
#include <functional>
#include <queue>

#include "chromawalk/core/error.hpp"

namespace chromawalk::graph {

ShortestPaths::ShortestPaths(const Graph& graph, Length length)
    : graph_(graph),
      length_(graph.weighted() ? length : Length::hops),
      distance_(graph.nodes(), unreached),
      parent_(graph.nodes()) {}

void ShortestPaths::search(std::span<const Node> sources) {
    for (const Node node : order_) distance_[node] = unreached;
    order_.assign(sources.begin(), sources.end());
    for (const Node source : sources) {
        distance_[source] = 0;
        parent_[source] = no_node;
    }
    length_ == Length::hops ? breadth_first() : dijkstra();
}

void ShortestPaths::breadth_first() {
    for (std::size_t next = 0; next < order_.size(); ++next) {
        const Node node = order_[next];
        for (const Node neighbour : graph_.neighbours(node, buffer_)) {
            if (distance_[neighbour] != unreached) continue;
            distance_[neighbour] = distance_[node] + 1;
            parent_[neighbour] = node;
            order_.push_back(neighbour);
        }
    }
}

void ShortestPaths::dijkstra() {
    using Entry = std::pair<double, Node>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    for (const Node source : std::exchange(order_, {})) queue.emplace(0, source);
    while (!queue.empty()) {
        const auto [distance, node] = queue.top();
        queue.pop();
        if (distance > distance_[node]) continue;
        order_.push_back(node);
        Arc arc = graph_.arcs_of(node).begin;
        for (const Node neighbour : graph_.neighbours(node, buffer_)) {
            const double further = distance + length(arc++);
            if (further == unreached) throw Error("the length of a path overflows (rescale the weights)");
            if (further >= distance_[neighbour]) continue;
            distance_[neighbour] = further;
            parent_[neighbour] = node;
            queue.emplace(further, neighbour);
        }
    }
}

std::vector<Visit> depth_first(const Graph& graph, Node source) {
    std::vector<Visit> visits{{source, no_node, 0}};
    std::vector<std::pair<Node, Range>> stack{{source, graph.arcs_of(source)}};
    std::vector<bool> seen(graph.nodes());
    seen[source] = true;
    while (!stack.empty()) {
        auto& [node, arcs] = stack.back();
        if (arcs.empty()) {
            stack.pop_back();
        } else if (const Node next = graph.target(node, arcs.begin++); !seen[next]) {
            seen[next] = true;
            visits.push_back({next, node, static_cast<double>(stack.size())});
            stack.emplace_back(next, graph.arcs_of(next));
        }
    }
    return visits;
}

std::vector<Visit> nearest_first(const Graph& graph, Node source, Length length) {
    ShortestPaths paths(graph, length);
    paths.search(source);
    std::vector<Visit> visits;
    for (const Node node : paths.order()) visits.push_back({node, paths.parent(node), paths.distance(node)});
    return visits;
}

std::vector<Visit> path_to(std::span<const Visit> visits, Node target) {
    std::vector<Visit> path;
    for (std::size_t index = visits.size(); index-- > 0;) {
        if (visits[index].node != target) continue;
        path.push_back(visits[index]);
        target = visits[index].parent;
    }
    std::ranges::reverse(path);
    return path;
}

void ParallelSearch::start(std::span<const Node> sources) {
    for (const Node node : touched_) seen_[node] = 0;
    touched_.assign(sources.begin(), sources.end());
    for (std::size_t i = 0; i < sources.size(); ++i) {
        seen_[sources[i]] |= std::uint64_t{1} << i;
        frontier_.emplace_back(sources[i], std::uint64_t{1} << i);
    }
}

bool ParallelSearch::advance() {
    for (const auto& [node, searches] : frontier_) {
        for (const Node neighbour : graph_.neighbours(node, buffer_)) {
            const std::uint64_t fresh = searches & ~seen_[neighbour];
            if (fresh == 0) continue;
            if (seen_[neighbour] == 0) touched_.push_back(neighbour);
            if (next_[neighbour] == 0) arrivals_.push_back(neighbour);
            seen_[neighbour] |= fresh;
            next_[neighbour] |= fresh;
        }
    }
    frontier_.clear();
    for (const Node node : arrivals_) frontier_.emplace_back(node, std::exchange(next_[node], 0));
    arrivals_.clear();
    return !frontier_.empty();
}

}  // namespace chromawalk::graph
