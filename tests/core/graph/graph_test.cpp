#include <cmath>
#include <set>

#include <gmock/gmock.h>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/graph/components.hpp"
#include "chromawalk/core/graph/fringe.hpp"
#include "chromawalk/core/graph/holdout.hpp"
#include "chromawalk/core/graph/non_edges.hpp"
#include "chromawalk/core/graph/spanning.hpp"
#include "plain_graph.hpp"

namespace chromawalk::test {
namespace {

using namespace graph;

constexpr std::array layouts{Layout::succinct, Layout::offsets, Layout::arrays};

TEST(GraphNames, NumberShortAndLongTextsByFirstSight) {
    const auto name = [](unsigned i) { return std::string(i % 13, 'x') + std::to_string(i); };
    Names names;
    for (unsigned i = 0; i < 6000; ++i) ASSERT_EQ(names.insert(name(i % 3000)), i % 3000);
    for (unsigned i = 0; i < 3000; ++i) ASSERT_EQ(names[names.find(name(i))], name(i));
    EXPECT_EQ(names.find(name(3000)), Names::absent);
    EXPECT_EQ(names.insert(""), 3000U);
    EXPECT_EQ(names.find(""), 3000U);
}

TEST(Graph, EveryLayoutAndShardHoldsTheSameArcs) {
    for (unsigned seed = 0; seed < 90; ++seed) {
        const PlainGraph plain(seed, 90);
        const Range owned = Range{0, plain.nodes}.part(seed % 4 == 0 ? 0 : seed % 3, seed % 4 == 0 ? 1 : 3);
        for (const Layout layout : layouts) {
            const Graph graph(
                numbered_labels(plain.nodes),
                make_adjacency({plain.list}, {plain.directed, true, false}, owned, Combine::max, Workers(2)),
                layout);
            std::vector<Node> buffer;
            for (auto source = static_cast<Node>(owned.begin); source < owned.end; ++source) {
                std::vector<Node> expected;
                for (Node target = 0; target < plain.nodes; ++target) {
                    const std::optional<Arc> arc = graph.find_arc(source, target);
                    ASSERT_EQ(arc.has_value(), plain.arcs.contains({source, target})) << seed;
                    if (!arc) continue;
                    ASSERT_EQ(graph.target(source, *arc), target);
                    ASSERT_EQ(graph.weight(*arc), plain.arcs.at({source, target}));
                    expected.push_back(target);
                }
                ASSERT_TRUE(std::ranges::equal(graph.neighbours(source, buffer), expected)) << seed;
            }
        }
    }
}

TEST(Graph, SuccinctFormCrossesHubsAndEmptyStretches) {
    constexpr Node nodes = 60'000;
    std::vector<Edge> ends;
    for (Node node = 0; node < nodes; ++node) {
        for (const Node hub : {0U, 31'000U, nodes - 1}) {
            if ((node + hub) % 7 != 0) ends.push_back({hub, nodes - 1 - node});
        }
        if (node % 1000 == 1) ends.push_back({node, node / 2});
    }
    const Graph arrays = graph_of(nodes, ends, true);
    const Graph succinct(arrays.labels(), arrays.rows(), Layout::succinct);
    for (Node node = 0; node < nodes; ++node) {
        const Range arcs = arrays.arcs_of(node);
        ASSERT_EQ(succinct.arcs_of(node), arcs);
        ASSERT_EQ(succinct.find_arc(31'000, node), arrays.find_arc(31'000, node));
        ASSERT_EQ(succinct.find_arc(nodes - 1, node), arrays.find_arc(nodes - 1, node));
        for (Arc arc = arcs.begin; arc < arcs.end; ++arc)
            ASSERT_EQ(succinct.target(node, arc), arrays.target(node, arc));
    }
}

TEST(Graph, SuccinctFormIsNearTheEliasFanoBound) {
    std::mt19937 random(1);
    for (const Node nodes : {300U, 3000U, 100'000U}) {
        std::vector<Edge> ends(50'000);
        for (Edge& edge : ends)
            edge = {static_cast<Node>(random() % nodes), static_cast<Node>(random() % nodes)};
        const Graph arrays = graph_of(nodes, ends);
        const auto arcs = static_cast<double>(arrays.arcs());
        const double bound = arcs * (2 + std::log2(1.0 * nodes * nodes / arcs)) / 8;
        EXPECT_LT(Graph(arrays.labels(), arrays.rows(), Layout::succinct).structure_bytes(), 1.15 * bound)
            << nodes;
    }
}

TEST(Graph, RepeatsAreCombinedAndKeepTheHeaviestType) {
    const EdgeList list{{{0, 1}, {1, 0}, {0, 1}}, {1, 6, 2}, {0, 1, 2}};
    for (const auto& [combine, weight] :
         {std::pair{Combine::max, 6.0}, {Combine::sum, 9.0}, {Combine::mean, 3.0}}) {
        const Graph graph = make_graph(numbered_labels(2), list, {false, true, true}, combine);
        EXPECT_EQ(graph.rows().weights, std::vector(2, weight));
        EXPECT_EQ(graph.rows().types, std::vector<Type>(2, 1));
    }
}

TEST(GraphSearch, AgreesWithFloydWarshall) {
    for (unsigned seed = 0; seed < 120; ++seed) {
        const PlainGraph plain(seed);
        const Graph graph = plain.build(layouts[seed % 3]);
        const auto hops = plain.distances(Length::hops);
        const auto either_way = plain.distances(Length::hops, true);
        const Components weak = connected_components(graph);
        const Components strong = strong_components(graph);
        ASSERT_TRUE(std::ranges::is_sorted(strong.sizes, std::greater()));
        for (Node a = 0; a < plain.nodes; ++a) {
            for (Node b = 0; b < plain.nodes; ++b) {
                ASSERT_EQ(weak.of_node[a] == weak.of_node[b], either_way[a][b] != PlainGraph::far);
                ASSERT_EQ(strong.of_node[a] == strong.of_node[b], hops[a][b] + hops[b][a] != PlainGraph::far);
            }
        }
        for (const Length length : {Length::hops, Length::cost, Length::inverse}) {
            const std::vector<double> expected = plain.distances(length)[0];
            const std::vector<Visit> visits = nearest_first(graph, 0, length);
            for (Node node = 0; node < plain.nodes; ++node) {
                double walked = 0;
                const std::vector<Visit> path = path_to(visits, node);
                for (const Visit& step : path) {
                    if (step.node != 0)
                        walked += PlainGraph::length_of(plain.arcs.at({step.parent, step.node}), length);
                    ASSERT_EQ(step.distance, walked);
                }
                ASSERT_EQ(path.empty() ? PlainGraph::far : walked, expected[node]) << seed;
            }
        }
        std::vector<Node> preorder;
        const std::function<void(Node)> visit = [&](Node node) {
            if (std::ranges::count(preorder, node) > 0) return;
            preorder.push_back(node);
            for (const auto& [arc, weight] : plain.arcs) {
                if (arc.source == node) visit(arc.target);
            }
        };
        visit(0);
        ASSERT_TRUE(std::ranges::equal(depth_first(graph, 0), preorder, {}, &Visit::node));
    }
}

TEST(GraphSearch, ALongPathOverflowsNoStack) {
    constexpr Node nodes = 1'000'000;
    std::vector<Edge> ends;
    for (Node node = 1; node < nodes; ++node) ends.push_back({node - 1, node});
    const Graph path = graph_of(nodes, ends);
    EXPECT_EQ(depth_first(path, 0).back().distance, nodes - 1);
    const Components components = strong_components(path);
    EXPECT_THAT(components.sizes, testing::ElementsAre(nodes));
    const Fringe fringe = find_fringe(path, components);
    EXPECT_EQ(fringe.longest_seen, nodes - 1);
    EXPECT_LE(fringe.nodes.size(), 1U);
}

TEST(GraphSpanning, ForestsAreOptimalAndCoversMinimal) {
    for (unsigned seed = 0; seed < 120; seed += 2) {
        const PlainGraph plain(seed, 12);
        const Graph graph = plain.build();
        const EdgeList edges = graph.edge_list();
        const auto components = [&](auto keep) {
            return connected_components(graph_of(plain.nodes, edges.where(keep).ends));
        };
        for (const Forest kind : {Forest::minimum, Forest::maximum, Forest::random}) {
            const std::vector<bool> chosen = spanning_forest(plain.nodes, edges, kind, seed);
            ASSERT_EQ(
                std::count(chosen.begin(), chosen.end(), true) + connected_components(graph).sizes.size(),
                plain.nodes);
            // A forest is optimal if, under any threshold, it joins what the graph joins.
            for (const double limit :
                 kind == Forest::random ? std::vector{4.0} : std::vector{1.0, 2.0, 4.0}) {
                const auto passes = [&](auto i) {
                    return kind == Forest::maximum ? edges.weight(i) >= limit : edges.weight(i) <= limit;
                };
                ASSERT_EQ(components([&](auto i) { return chosen[i] && passes(i); }).of_node,
                          components(passes).of_node);
            }
        }
        const auto covers = [&](unsigned set) {
            return std::ranges::all_of(
                edges.ends, [&](Edge e) { return ((set >> e.source | set >> e.target) & 1) != 0; });
        };
        unsigned cover = 0;
        for (const Node node : vertex_cover(graph)) cover |= 1U << node;
        ASSERT_TRUE(covers(cover));
        for (unsigned set = 0; set < 1U << plain.nodes; ++set) {
            if (!covers(set)) continue;
            ASSERT_LE(std::popcount(cover), 2 * std::popcount(set));
            ASSERT_TRUE(set == cover || (set & ~cover) != 0);
        }
    }
}

TEST(GraphHoldout, SplitsKeepTheirPromises) {
    constexpr Node nodes = 60;
    std::mt19937 random(3);
    EdgeList list;
    for (Type i = 0; i < 400; ++i) {
        list.ends.push_back({static_cast<Node>(random() % nodes), static_cast<Node>(random() % nodes)});
        list.types.push_back(i % 5 == 0 ? 1 : 0);
    }
    const Graph graph = make_graph(numbered_labels(nodes), list, {.typed = true});
    const EdgeList all = graph.edge_list();
    using Scheme = HoldoutPlan::Scheme;
    for (const auto scheme : {Scheme::connected, Scheme::random, Scheme::folds}) {
        std::multiset<Edge> tested;
        for (unsigned index = 0; index < 4; ++index) {
            const unsigned negatives = index % 2 == 0 ? 1 : 3;
            const Holdout split =
                make_holdout(graph, PairSpace(graph), {scheme, 4, 0.25, true, 1.0 * negatives, 7}, index);
            ASSERT_EQ(split.train.size() + split.test.size(), all.size());
            for (const Type type : {0U, 1U}) {
                EXPECT_NEAR(static_cast<double>(4 * std::ranges::count(split.test.types, type)),
                            static_cast<double>(std::ranges::count(all.types, type)), 4);
            }
            if (scheme == Scheme::connected) {
                EXPECT_EQ(connected_components(graph_of(nodes, split.train.ends)).of_node,
                          connected_components(graph).of_node);
            }
            std::set<Edge> pairs(split.train_negatives.begin(), split.train_negatives.end());
            pairs.insert(split.test_negatives.begin(), split.test_negatives.end());
            EXPECT_EQ(pairs.size(), negatives * all.size());
            for (const Edge pair : pairs)
                ASSERT_TRUE(pair.source < pair.target && !graph.has_arc(pair.source, pair.target));
            tested.insert(split.test.ends.begin(), split.test.ends.end());
        }
        EXPECT_EQ(std::ranges::equal(tested, all.ends), scheme == Scheme::folds);
    }
    EXPECT_THROW(static_cast<void>(sample_non_edges(graph, PairSpace(graph), nodes * nodes / 2, 1)), Error);
    const Graph path = graph_of(4, {{0, 1}, {1, 2}, {2, 3}});
    EXPECT_THROW(static_cast<void>(make_holdout(path, PairSpace(path), {}, 0)), Error);
}

}  // namespace
}  // namespace chromawalk::test
