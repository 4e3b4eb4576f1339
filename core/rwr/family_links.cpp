#include "chromawalk/core/rwr/family_links.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <unordered_map>

#include "chromawalk/core/graph/components.hpp"

namespace chromawalk::rwr {
namespace {

constexpr unsigned heaviest_per_node = 2;

/// Kruskal's maximum spanning forest, and beside it the heaviest edges of each node.
std::vector<Link> choose_edges(const graph::Graph& graph, std::span<const Member> drawn,
                               graph::DisjointSets& parts) {
    const auto weight_of = [&](std::uint32_t from, std::uint32_t to) {
        const auto arc = graph.find_arc(drawn[from].node, drawn[to].node);
        return arc ? graph.weight(*arc) : 0;
    };
    std::vector<std::tuple<double, std::uint32_t, std::uint32_t>> edges;
    for (std::uint32_t first = 0; first < drawn.size(); ++first) {
        for (std::uint32_t second = first + 1; second < drawn.size(); ++second) {
            const double weight = std::max(weight_of(first, second), weight_of(second, first));
            if (weight > 0) edges.emplace_back(-weight, first, second);
        }
    }
    std::ranges::sort(edges);

    std::vector<Link> links;
    std::vector<unsigned> heavier(drawn.size());
    for (const auto& [weight, first, second] : edges) {
        const bool is_heavy = std::min(heavier[first]++, heavier[second]++) < heaviest_per_node;
        if (parts.unite({first, second}) || is_heavy) links.push_back({first, second, true});
    }
    return links;
}

/// Each later member joins the drawn one that reaches it first. Where two such groups meet, a path runs.
void add_paths(const graph::Graph& graph, std::span<const Member> members, std::uint32_t drawn,
               graph::DisjointSets& parts, std::vector<Link>& links) {
    std::unordered_map<Node, std::uint32_t> row_of;
    for (std::uint32_t row = 0; row < members.size(); ++row) row_of.emplace(members[row].node, row);
    std::vector<std::vector<std::uint32_t>> neighbours(members.size());
    std::vector<Node> buffer;
    for (std::uint32_t row = 0; row < members.size(); ++row) {
        for (const Node node : graph.neighbours(members[row].node, buffer)) {
            const auto other = row_of.find(node);
            if (other == row_of.end()) continue;
            neighbours[row].push_back(other->second);
            if (graph.directed()) neighbours[other->second].push_back(row);
        }
    }

    std::vector<std::uint32_t> queue(drawn);
    std::iota(queue.begin(), queue.end(), 0);
    std::vector<std::uint32_t> group_of = queue;
    group_of.resize(members.size(), graph::no_node);
    for (std::size_t next = 0; next < queue.size(); ++next) {
        const std::uint32_t group = group_of[queue[next]];
        for (const std::uint32_t row : neighbours[queue[next]]) {
            if (group_of[row] == graph::no_node) {
                group_of[row] = group;
                queue.push_back(row);
            } else if (parts.unite({group, group_of[row]})) {
                links.push_back({group, group_of[row], false});
            }
        }
    }
}

}  // namespace

std::vector<Link> choose_links(const graph::Graph& graph, std::span<const Member> members,
                               std::uint32_t drawn) {
    graph::DisjointSets parts(drawn);
    std::vector<Link> links = choose_edges(graph, members.first(drawn), parts);
    for (std::uint32_t row = 1; row < drawn; ++row) {
        if (parts.find(row) == parts.find(0)) continue;
        add_paths(graph, members, drawn, parts, links);
        break;
    }
    return links;
}

}  // namespace chromawalk::rwr
