#include <algorithm>
#include <cstdint>
#include <memory>
#include <random>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <gmock/gmock.h>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/graph/possible_pairs.hpp"
#include "chromawalk/core/hash.hpp"
#include "plain_graph.hpp"

namespace chromawalk::test {
namespace {

using graph::PairRule;
using graph::PairSpace;
using NamedEdges = std::vector<std::pair<std::string, std::string>>;

/// Random edges from the 100 nodes `from`0, `from`1, ... to as many of `to`.
NamedEdges random_edges_between(char from, char to, unsigned count, NamedEdges edges = {}) {
    std::mt19937 random(from + to);
    edges.reserve(edges.size() + count);
    for (unsigned i = 0; i < count; ++i) {
        const std::string source = from + std::to_string(random() % 100);
        edges.emplace_back(source, to + std::to_string(random() % 100));
    }
    return edges;
}

/// Numbers the nodes by first mention, as the readers do. `types` has a node and its type in each entry.
graph::Graph graph_of_names(const NamedEdges& edges, bool directed = false, const NamedEdges& types = {}) {
    auto labels = std::make_shared<graph::Labels>();
    for (const auto& [node, type] : types) {
        labels->nodes.insert(node);
        labels->type_of_node.push_back(labels->node_types.insert(type));
    }
    graph::EdgeList list;
    for (const auto& [source, target] : edges)
        list.ends.push_back({labels->nodes.insert(source), labels->nodes.insert(target)});
    return graph::make_graph(labels, list, {.directed = directed});
}

/// The first letters of the names of all possible pairs; sorted in each pair unless there is direction.
std::set<std::string> possible_initials(const graph::Graph& graph, PairRule rule = PairRule::automatic) {
    const PairSpace space = graph::possible_pairs(graph, rule, Workers()).space;
    std::set<std::string> found;
    for (Node a = 0; a < graph.nodes(); ++a) {
        for (Node b = 0; b < graph.nodes(); ++b) {
            std::string initials{graph.names()[a][0], graph.names()[b][0]};
            if (!graph.directed()) std::ranges::sort(initials);
            if (space.contains({a, b})) found.insert(initials);
        }
    }
    return found;
}

std::vector<std::string> warnings_on_pairs(const graph::Graph& graph) {
    return graph::possible_pairs(graph, PairRule::automatic, Workers()).warnings;
}

TEST(PairSpace, CountsEachPairOfJoinedGroupsOnce) {
    for (unsigned seed = 0; seed < 40; ++seed) {
        const PlainGraph plain(seed);
        graph::NodeGroups groups;
        for (Node node = 0; node < plain.nodes; ++node)
            groups.of_node.push_back(static_cast<Node>(mix(node, seed) % (1 + seed % 7)));
        std::set<Edge> joined;
        for (const auto& [arc, weight] : plain.arcs) {
            if (arc.source != arc.target)
                joined.insert({groups.of_node[arc.source], groups.of_node[arc.target]});
        }
        const PairSpace space(plain.build(), groups);
        std::vector<std::uint64_t> pairs_of_block(space.blocks().size());
        std::uint64_t pairs = 0;
        for (Node a = 0; a < plain.nodes; ++a) {
            for (Node b = 0; b < plain.nodes; ++b) {
                const bool possible = a != b && joined.contains({groups.of_node[a], groups.of_node[b]});
                EXPECT_EQ(space.contains({a, b}), possible);
                if (!possible || (!plain.directed && a > b)) continue;
                ++pairs_of_block.at(space.block_of({a, b}).value());
                ++pairs;
            }
        }
        EXPECT_EQ(space.size(), pairs) << seed;
        for (std::size_t block = 0; block < pairs_of_block.size(); ++block)
            EXPECT_EQ(space.blocks()[block].pairs, pairs_of_block[block]) << seed;
    }
}

TEST(PossiblePairs, ComponentsAreAlignedByColumnsUnlessThoseAreMixed) {
    NamedEdges edges = random_edges_between('a', 'b', 600, random_edges_between('x', 'y', 600));
    EXPECT_THAT(possible_initials(graph_of_names(edges)), testing::ElementsAre("ab", "ay", "bx", "xy"));
    for (std::size_t i = 0; i < edges.size(); i += 2) std::swap(edges[i].first, edges[i].second);
    EXPECT_THAT(possible_initials(graph_of_names(edges)), testing::ElementsAre("ab", "xy"));
}

TEST(PossiblePairs, DirectionCounts) {
    const NamedEdges edges = random_edges_between('a', 'b', 600);
    EXPECT_THAT(possible_initials(graph_of_names(edges, true)), testing::ElementsAre("ab"));
    EXPECT_THAT(possible_initials(graph_of_names(random_edges_between('b', 'a', 500, edges), true)),
                testing::ElementsAre("ab", "ba"));
}

TEST(PossiblePairs, ATreeHasSidesOnlyOnRequestAndARandomGraphNever) {
    std::vector<Edge> branches;
    for (Node node = 1; node < 63; ++node) branches.push_back({(node - 1) / 2, node});
    const graph::Graph tree = graph_of(63, branches);
    EXPECT_EQ(graph::possible_pairs(tree, PairRule::automatic, Workers()).space.size(), 63U * 62 / 2);
    EXPECT_THAT(warnings_on_pairs(tree), testing::ElementsAre(testing::HasSubstr("may be chance")));
    EXPECT_EQ(graph::possible_pairs(tree, PairRule::sides, Workers()).space.size(), 21U * 42);

    for (const unsigned count : {110, 150, 300, 2000}) {
        const graph::Graph noise = graph_of_names(random_edges_between('a', 'a', count), count == 300);
        EXPECT_THAT(warnings_on_pairs(noise), testing::IsEmpty());
        EXPECT_THROW((void)graph::possible_pairs(noise, PairRule::sides, Workers()), Error);
        EXPECT_THROW((void)graph::possible_pairs(noise, PairRule::types, Workers()), Error);
    }
}

TEST(PossiblePairs, AFewEdgesWithinASideAreFoundEvenAtTheRoot) {
    const graph::Graph graph =
        graph_of_names(random_edges_between('a', 'b', 800, {{"a0", "a1"}, {"a0", "a2"}, {"a0", "a3"}}));
    EXPECT_THAT(possible_initials(graph), testing::ElementsAre("aa", "ab"));
    EXPECT_THAT(warnings_on_pairs(graph), testing::ElementsAre(testing::HasSubstr("bipartite but for 3 of")));
}

TEST(PossiblePairs, ANodeOfSeveralTypesStandsForEachButOpensNoPairToThem) {
    const NamedEdges types{{"a1", "A"},   {"a2", "A"},   {"b", "B"}, {"c", "C"},
                           {"m1", "A|C"}, {"m2", "C|A"}, {"u", ""}};
    const graph::Graph graph = graph_of_names({{"a1", "b"}, {"m1", "u"}}, false, types);
    EXPECT_THAT(possible_initials(graph), testing::ElementsAre("ab", "bm", "mu"));
}

TEST(PossiblePairs, TypesThatDoNotFollowTheSidesAreSplitByThem) {
    NamedEdges types;
    for (const char side : {'a', 'b'}) {
        for (unsigned i = 0; i < 100; ++i)
            types.emplace_back(side + std::to_string(i), i % 2 == 0 ? "even" : "odd");
    }
    const graph::Graph graph = graph_of_names(random_edges_between('a', 'b', 900), false, types);
    EXPECT_THAT(possible_initials(graph), testing::ElementsAre("ab"));
    EXPECT_THAT(possible_initials(graph, PairRule::types), testing::ElementsAre("aa", "ab", "bb"));
}

TEST(PossiblePairs, ASpaceWithoutANonEdgeGivesWayToAllPairs) {
    const graph::Graph graph =
        graph_of_names({{"a1", "b"}, {"a2", "b"}}, false, {{"a1", "A"}, {"a2", "A"}, {"b", "B"}});
    EXPECT_THAT(possible_initials(graph), testing::ElementsAre("aa", "ab"));
    EXPECT_THAT(warnings_on_pairs(graph), testing::ElementsAre(testing::HasSubstr("other pairs count too")));
}

}  // namespace
}  // namespace chromawalk::test
