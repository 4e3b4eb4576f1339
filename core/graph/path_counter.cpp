#include "chromawalk/core/graph/path_counter.hpp"

#include <algorithm>

namespace chromawalk::graph {

PathCounter::PathCounter(const Graph& graph, Length length)
    : graph_(graph),
      order_(std::size_t{graph.nodes()} + 1),
      level_(graph.nodes(), no_node),
      paths_(graph.nodes()),
      onward_(graph.nodes()),
      successors_(graph.edges() + 1),
      first_successor_(order_.size()) {
    if (graph.weighted() && length != Length::hops) dijkstra_.emplace(graph, length);
}

void PathCounter::search(Node source) {
    for (const Node node : std::span(order_).first(reached_)) {
        level_[node] = no_node;
        paths_[node] = 0;
    }
    paths_[source] = 1;
    dijkstra_ ? search_by_length(source) : search_by_hops(source);
}

// Whether an arc leads onwards is too random to predict, so neither inner loop branches on it.
void PathCounter::search_by_hops(Node source) {
    Node* const level = level_.data();
    Node* const successors = successors_.data();
    std::size_t reached = 1;
    std::uint64_t end = 0;
    order_[0] = source;
    level[source] = 0;
    for (std::size_t index = 0; index < reached; ++index) {
        const Node node = order_[index];
        const Node hops = level[node];
        const double paths = paths_[node];
        const std::uint64_t begin = end;
#pragma GCC unroll 4
        for (const Node neighbour : graph_.neighbours(node, buffer_)) {
            successors[end] = neighbour;
            end += level[neighbour] > hops;
        }
        for (const Node next : std::span(successors + begin, successors + end)) {
            order_[reached] = next;
            reached += level[next] == no_node;
            level[next] = hops + 1;
            paths_[next] += paths;
        }
        first_successor_[index + 1] = end;
    }
    reached_ = reached;
}

void PathCounter::search_by_length(Node source) {
    constexpr double tie = 1 + 1e-10;  // 0.1 + 0.2 is as long as 0.3.
    dijkstra_->search(source);
    reached_ = dijkstra_->order().size();
    std::ranges::copy(dijkstra_->order(), order_.begin());
    for (Node index = 0; index < reached_; ++index) level_[order_[index]] = index;

    std::uint64_t end = 0;
    for (Node index = 0; index < reached_; ++index) {
        const Node node = order_[index];
        Arc arc = graph_.arcs_of(node).begin;
        for (const Node next : graph_.neighbours(node, buffer_)) {
            const double distance = dijkstra_->distance(node) + dijkstra_->length(arc++);
            if (level_[next] <= index || distance > dijkstra_->distance(next) * tie) continue;
            successors_[end++] = next;
            paths_[next] += paths_[node];
        }
        first_successor_[index + 1] = end;
    }
}

double PathCounter::onward_from(std::size_t index) const {
    double sum = 0;
    for (std::uint64_t at = first_successor_[index]; at < first_successor_[index + 1]; ++at) {
        sum += onward_[successors_[at]];
    }
    return sum;
}

void PathCounter::add_betweenness(Node source, std::span<double> sums) {
    search(source);
    for (std::size_t index = reached_; --index > 0;) {
        const Node node = order_[index];
        const double onward = onward_from(index);
        sums[node] += paths_[node] * onward;
        onward_[node] = 1 / paths_[node] + onward;
    }
}

void PathCounter::add_stress(Node source, std::span<double> sums) {
    search(source);
    for (std::size_t index = reached_; --index > 0;) {
        const Node node = order_[index];
        const double onward = onward_from(index);
        sums[node] += paths_[node] * onward;
        onward_[node] = 1 + onward;
    }
}

}  // namespace chromawalk::graph
