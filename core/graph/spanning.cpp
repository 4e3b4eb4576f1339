#include "chromawalk/core/graph/spanning.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "chromawalk/core/graph/components.hpp"
#include "chromawalk/core/hash.hpp"
#include "chromawalk/core/radix_sort.hpp"

namespace chromawalk::graph {
namespace {

std::vector<std::uint64_t> numbers_below(std::uint64_t count) {
    std::vector<std::uint64_t> numbers(count);
    std::iota(numbers.begin(), numbers.end(), std::uint64_t{0});
    return numbers;
}

}  // namespace

std::vector<std::uint64_t> shuffled(std::uint64_t count, std::uint64_t seed) {
    std::vector<std::uint64_t> order = numbers_below(count);
    for (std::uint64_t i = 1; i < count; ++i) std::swap(order[i], order[scale(mix(i, seed), i + 1)]);
    return order;
}

std::vector<bool> spanning_forest(Node nodes, const EdgeList& edges, Forest kind, std::uint64_t seed) {
    std::vector<std::uint64_t> order =
        kind == Forest::random ? shuffled(edges.size(), seed) : numbers_below(edges.size());
    if (kind != Forest::random) {
        // Positive doubles are ordered as their bits are.
        const std::uint64_t flip = kind == Forest::maximum ? ~std::uint64_t{0} : 0;
        radix_sort(order,
                   [&](std::uint64_t i) { return std::bit_cast<std::uint64_t>(edges.weight(i)) ^ flip; });
    }
    DisjointSets sets(nodes);
    std::vector<bool> in_forest(edges.size());
    for (const std::uint64_t index : order) in_forest[index] = sets.unite(edges.ends[index]);
    return in_forest;
}

// Both ends of a maximal matching, hubs first, give the bound. Then needless nodes go, small ones first.
std::vector<Node> vertex_cover(const Graph& undirected) {
    std::vector<Node> by_degree(undirected.nodes());
    std::vector<std::uint64_t> degree(undirected.nodes());
    std::vector<bool> chosen(undirected.nodes());
    for (Node node = 0; node < undirected.nodes(); ++node) {
        by_degree[node] = node;
        degree[node] = undirected.out_degree(node);
        chosen[node] = undirected.has_arc(node, node);
    }
    radix_sort(by_degree, [&](Node node) { return degree[node]; });

    std::vector<Node> buffer;
    for (std::size_t rank = by_degree.size(); rank-- > 0;) {
        const Node node = by_degree[rank];
        if (chosen[node]) continue;
        Node partner = no_node;
        for (const Node other : undirected.neighbours(node, buffer)) {
            if (!chosen[other] && (partner == no_node || degree[other] > degree[partner])) partner = other;
        }
        if (partner != no_node) chosen[node] = chosen[partner] = true;
    }
    std::vector<Node> cover;
    for (const Node node : by_degree) {
        const auto needs_it = [&](Node other) { return other == node || !chosen[other]; };
        chosen[node] = std::ranges::any_of(undirected.neighbours(node, buffer), needs_it);
        if (chosen[node]) cover.push_back(node);
    }
    std::ranges::sort(cover);
    return cover;
}

}  // namespace chromawalk::graph
