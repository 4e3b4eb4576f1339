#include <cmath>

#include <gtest/gtest.h>

#include "chromawalk/core/rwr/layout.hpp"
#include "graphs.hpp"

namespace chromawalk::test {
namespace {

std::vector<rwr::Member> all_nodes_of(const graph::Graph& graph) {
    std::vector<rwr::Member> members(graph.nodes());
    for (Node node = 0; node < graph.nodes(); ++node) members[node].node = node;
    return members;
}

TEST(FamilyLinks, JoinJustTheNodesThatTheFamilyJoins) {
    constexpr Node drawn = 25;
    unsigned paths = 0;
    for (unsigned seed = 0; seed < 30; ++seed) {
        const graph::Graph graph = sparse_graph(seed, 60, 1 + seed * seed / 30.,
                                                {.directed = seed % 2 == 0, .weighted = seed % 3 > 0});
        graph::DisjointSets joined(drawn);
        const std::vector<rwr::Link> links = rwr::choose_links(graph, all_nodes_of(graph), drawn);
        for (const auto [first, second, is_edge] : links) {
            joined.unite({first, second});
            EXPECT_EQ(is_edge, graph.has_arc(first, second) || graph.has_arc(second, first));
            paths += is_edge ? 0 : 1;
        }
        EXPECT_LT(links.size(), 3 * drawn);
        const std::vector<Node> component = graph::connected_components(graph).of_node;
        for (Node first = 0; first < drawn; ++first) {
            for (Node second = 0; second < first; ++second)
                ASSERT_EQ(joined.find(first) == joined.find(second), component[first] == component[second])
                    << seed;
        }
    }
    EXPECT_GT(paths, 20);
}

TEST(FamilyLayout, LeavesNoOverlapAndKeepsLinksShort) {
    std::vector<Edge> star;
    for (Node leaf = 1; leaf < 50; ++leaf) star.push_back({0, leaf});
    std::vector<graph::Graph> graphs{graph_of(1, {}), graph_of(50, {}), graph_of(50, star)};
    for (unsigned seed = 0; seed < 4; ++seed) graphs.push_back(sparse_graph(seed, 50, 1 + 3 * seed, {}));
    for (const graph::Graph& graph : graphs) {
        std::vector<rwr::Vector2> sizes(graph.nodes());
        for (Node node = 0; node < graph.nodes(); ++node)
            sizes[node] = {30. + node * 37 % 90, 40. + node % 20};
        const std::vector<rwr::Link> links = rwr::choose_links(graph, all_nodes_of(graph), graph.nodes());
        const std::vector<rwr::Vector2> places = rwr::lay_out(sizes, links);
        double all_pairs = 0;
        for (Node first = 0; first < graph.nodes(); ++first) {
            EXPECT_LT(std::abs(places[first]), 1000);
            for (Node second = 0; second < first; ++second) {
                const rwr::Vector2 away = places[first] - places[second];
                const rwr::Vector2 needed = (sizes[first] + sizes[second]) / 2.0;
                ASSERT_TRUE(std::abs(away.real()) >= needed.real() || std::abs(away.imag()) >= needed.imag());
                all_pairs += std::abs(away) / (50 * 49 / 2.);
            }
        }
        double linked = 0;
        for (const rwr::Link& link : links)
            linked += std::abs(places[link.first] - places[link.second]) / static_cast<double>(links.size());
        EXPECT_LE(linked, 0.85 * all_pairs);
    }
}

}  // namespace
}  // namespace chromawalk::test
