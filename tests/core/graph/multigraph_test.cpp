#include <algorithm>
#include <map>

#include <gmock/gmock.h>

#include "chromawalk/core/graph/components.hpp"
#include "chromawalk/core/graph/derive.hpp"
#include "chromawalk/core/graph/holdout.hpp"
#include "chromawalk/core/graph/summary.hpp"
#include "plain_multigraph.hpp"

namespace chromawalk::test {
namespace {

using namespace graph;

TEST(Multigraph, HasEveryTripleBehindTheArcsOfTheMergedGraph) {
    for (unsigned seed = 0; seed < 60; ++seed) {
        const PlainMultigraph plain(seed, 1 + seed * seed / 4, 40 * seed);
        const Graph graph = plain.build();
        const Graph merged = plain.build(false);
        ASSERT_EQ(triples_of(graph), plain.triples) << seed;
        EXPECT_EQ(graph.typed_edge_count(), plain.triples.size());
        EXPECT_EQ(graph.typed_loop_count(), std::ranges::count_if(plain.triples, [](const auto& edge) {
                      return std::get<0>(edge.first) == std::get<1>(edge.first);
                  }));
        EXPECT_EQ(graph.rows().targets, merged.rows().targets);
        EXPECT_EQ(graph.rows().weights, merged.rows().weights);
        EXPECT_EQ(graph.rows().types, merged.rows().types);
        EXPECT_EQ(graph.rows().dropped_typed_edges, 0U);
        EXPECT_EQ(merged.rows().dropped_typed_edges, plain.triples.size() - merged.edges());
        merged.for_each_edge(merged.owned(), [&](Edge edge, Arc arc) {
            ASSERT_TRUE(
                std::ranges::equal(merged.typed_edges(arc).types, std::vector{merged.rows().types[arc]}));
            ASSERT_EQ(merged.typed_edges(arc).weight(0), merged.weight(arc));
            if (plain.directed) return;
            const TypedEdges back = graph.typed_edges(*graph.find_arc(edge.target, edge.source));
            ASSERT_TRUE(std::ranges::equal(back.types, graph.typed_edges(arc).types));
            ASSERT_TRUE(std::ranges::equal(back.weights, graph.typed_edges(arc).weights));
        });
    }
}

TEST(Multigraph, FiltersTestEachTypedEdge) {
    for (unsigned seed = 0; seed < 12; ++seed) {
        const PlainMultigraph plain(seed, 20, 400);
        const Graph graph = plain.build();
        Filter filter;
        filter.drop_isolated = true;
        EXPECT_EQ(filtered(graph, filter, Workers()).rows().weights, graph.rows().weights);

        filter.edge_type = "t1";
        filter.max_weight = 5;
        Triples expected = plain.triples;
        std::erase_if(expected,
                      [](const auto& edge) { return std::get<2>(edge.first) != "t1" || edge.second > 5; });
        const Graph result = filtered(graph, filter, Workers());
        EXPECT_EQ(triples_of(result), expected);
        EXPECT_EQ(triples_of(result, result.edge_list()), expected);
    }
}

TEST(Multigraph, SetOperationsMatchTriples) {
    using enum SetOperation;
    for (unsigned seed = 0; seed < 8; ++seed) {
        const PlainMultigraph first(seed, 15, 200);
        const PlainMultigraph second(seed + 100, 20, 200);
        for (const SetOperation operation : {either, both, first_only, one_only}) {
            Triples expected = first.triples;
            for (const auto& [key, weight] : second.triples) expected[key] += weight;
            std::erase_if(expected, [&](const auto& edge) {
                const bool in_first = first.triples.contains(edge.first);
                const bool in_second = second.triples.contains(edge.first);
                if (in_first && in_second) return operation == first_only || operation == one_only;
                return operation == both || (in_second && operation == first_only);
            });
            EXPECT_EQ(triples_of(combined(first.build(), second.build(), operation, Combine::sum, Workers())),
                      expected);
        }
    }
}

TEST(Multigraph, HoldoutsKeepAPairTogetherAndEachTypeInProportion) {
    using Scheme = HoldoutPlan::Scheme;
    for (unsigned seed = 0; seed < 12; ++seed) {
        const PlainMultigraph plain(seed, 60, 2500);
        const Graph graph = plain.build();
        const EdgeList all = graph.typed_edge_list();
        const auto scheme = static_cast<Scheme>(seed % 3);
        const bool stratified = seed >= 3;
        std::size_t tested = 0;
        for (unsigned index = 0; index < 4; ++index) {
            const Holdout split =
                make_holdout(graph, PairSpace(graph), {scheme, 4, 0.25, stratified, 0, seed}, index);
            Triples both = triples_of(graph, split.train);
            both.merge(triples_of(graph, split.test));
            ASSERT_EQ(both, plain.triples);
            const Graph training = make_graph(graph.labels(), split.train, graph.traits());
            for (const Edge pair : split.test.ends) ASSERT_FALSE(training.has_arc(pair.source, pair.target));
            if (scheme == Scheme::connected) {
                EXPECT_EQ(connected_components(training).of_node, connected_components(graph).of_node);
            }
            for (Type type = 0; stratified && type < plain.labels->edge_types.size(); ++type) {
                EXPECT_NEAR(static_cast<double>(std::ranges::count(split.test.types, type)),
                            static_cast<double>(std::ranges::count(all.types, type)) / 4,
                            scheme == Scheme::folds ? 5 : 1.5)
                    << seed;
            }
            tested += split.test.size();
        }
        EXPECT_TRUE(scheme != Scheme::folds || tested == all.size());
    }
}

TEST(Multigraph, SummariesCountTypedEdgesAndTakeDegreesOfPairs) {
    for (unsigned seed = 0; seed < 20; ++seed) {
        const PlainMultigraph plain(seed, 40, 10 + 9 * seed);
        std::map<std::string, std::uint64_t> types;
        for (const auto& [key, weight] : plain.triples) ++types[std::get<2>(key)];
        const Summary summary = begin_summary(plain.build());
        EXPECT_THAT(summary.edge_types.counts,
                    testing::UnorderedElementsAreArray(NamedCounts(types.begin(), types.end())));
        std::vector<std::uint64_t> degree = degrees(plain.build(false));
        std::ranges::sort(degree);
        EXPECT_EQ(2 * summary.median_degree(),
                  static_cast<double>(degree[(degree.size() - 1) / 2] + degree[degree.size() / 2]));
    }
}

}  // namespace
}  // namespace chromawalk::test
