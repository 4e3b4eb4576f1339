#include <cmath>

#include <gmock/gmock.h>

#include "chromawalk/core/rwr/replicate_counter.hpp"
#include "chromawalk/core/rwr/significance.hpp"
#include "graphs.hpp"

namespace chromawalk::test {
namespace {

using rwr::CountLayout;
using rwr::Score;

TEST(RwrScreen, LeavesTheCountsOfFullWalks) {
    std::uint64_t matches = 0;
    for (unsigned seed = 0; seed < 48; ++seed) {
        SCOPED_TRACE(seed);
        const graph::Graph graph =
            sparse_graph(seed, 60, 0.8 + seed % 5, {.directed = seed % 2 == 0, .weighted = seed % 4 < 2});
        rwr::WalkOptions walk{.restart = 0.3 + 0.01 * seed, .steps = 1 + seed / 4 % 2};
        if (seed >= 16) walk.steps.reset();
        if (seed >= 44) walk.max_iterations = 3;
        const rwr::Network network(graph);
        const rwr::Starts set = random_sets(seed, graph, 1, 1 + seed % 3).members.front();
        std::vector<Score> watched = scores_of(network, walk, set);
        std::erase_if(watched, [&](Score score) { return std::ranges::binary_search(set, score.node); });
        watched.resize(std::min<std::size_t>(watched.size(), 1 + seed % 7));
        if (watched.empty()) continue;

        const std::vector<Node> by_degree = rwr::order_by_degree(graph);
        const rwr::NullSets nulls(graph, by_degree, set, {100}, seed);
        rwr::ReplicateCounter full(network, walk);
        rwr::ReplicateCounter screened(network, walk);
        full.start(nulls, watched);
        screened.start_screened(nulls, watched, seed % 8 == 0 ? 16 : 1'000'000);
        full.count({0, 300});
        screened.count({0, 300});
        for (std::size_t row = 0; row < watched.size(); ++row) {
            for (const std::uint64_t index : {CountLayout::matched(row), CountLayout::started(row)})
                EXPECT_EQ(screened.counts()[index], full.counts()[index]) << row;
            matches += full.counts()[CountLayout::matched(row)];
        }
    }
    EXPECT_GT(matches, 1000);
}

TEST(RwrScreen, RulesOutMostSetsOfAConnectedGraph) {
    const graph::Graph graph = sparse_graph(1, 2000, 6, {});
    const rwr::Network network(graph);
    for (const rwr::WalkOptions& walk : {rwr::WalkOptions{.steps = 2}, {.steps = std::nullopt}}) {
        const rwr::Starts set{1, 2, 3};
        rwr::Screen screen(network, walk);
        screen.watch(std::span<const Score>(scores_of(network, walk, set)).subspan(3, 1), 1'000'000);
        EXPECT_TRUE(screen.passes(set));
        const auto passes = [&](const rwr::Starts& other) { return screen.passes(other); };
        EXPECT_LT(std::ranges::count_if(random_sets(2, graph, 300, 3).members, passes), 45);
    }
}

// Node 0 alone decides the score of node 1, but the path from node 2 decides when a walk ends.
TEST(RwrTally, CountsTiesOfWalksThatEndAtOtherIterations) {
    const graph::Graph graph =
        graph_of(9, {{0, 1}, {2, 3}, {3, 4}, {5, 6}, {6, 7}, {7, 8}, {5, 7}, {5, 8}, {6, 8}});
    const rwr::Network network(graph);
    const rwr::WalkOptions walk;
    const auto score_of_one = [&](Node other) {
        const std::vector<Score> scores = scores_of(network, walk, {0, other});
        return std::ranges::find(scores, 1, &Score::node)->value;
    };
    const auto [low, high] = std::minmax({score_of_one(2), score_of_one(5)});
    ASSERT_LT(low, high * (1 - 1e-10));
    EXPECT_GE(low, walk.least_tie(high));
}

TEST(BenjaminiHochberg, CountsTheTestsThatAreNotListed) {
    EXPECT_THAT(rwr::benjamini_hochberg(std::vector{0.03, 0.001, 1.0, 0.02}, 10),
                testing::Pointwise(testing::DoubleEq(), {0.1, 0.01, 1.0, 0.1}));
    EXPECT_THAT(rwr::benjamini_hochberg(std::vector{1.0, 1.0}, 1), testing::Each(1));
}

/// One node among `tests`, which each replicate matches with the given chance, tested until that is settled.
rwr::MonteCarloTest test_one_node(double chance, Node tests, std::mt19937& random) {
    rwr::MonteCarloTest test({0}, {{1, 0.5}}, tests + 1);
    for (std::uint64_t pass = 100; pass < 1'000'000; pass = test.replicates()) {
        std::vector<std::uint64_t> counts(CountLayout{1}.size());
        counts[CountLayout::matched(0)] = std::binomial_distribution<std::uint64_t>(pass, chance)(random);
        test.add_pass(counts, pass);
        if (test.is_settled()) break;
    }
    return test;
}

TEST(MonteCarloTest, StoppingKeepsTheLevel) {
    constexpr int trials = 20000;
    constexpr Node tests = 10;
    std::mt19937 random(1);
    const auto rejections = [&](double most_chance) {
        double count = 0;
        for (int trial = 0; trial < trials; ++trial) {
            const double chance = most_chance * (trial + 0.5) / trials;
            count += test_one_node(chance, tests, random).node_p_values()[0] * tests < rwr::significance;
        }
        return count / trials;
    };
    EXPECT_NEAR(rejections(1), 0.005, 0.001);
    EXPECT_GT(rejections(0.001), 0.97);
}

TEST(MonteCarloTest, DrawsWhatTheNodeNeeds) {
    std::mt19937 random(1);
    EXPECT_EQ(test_one_node(0.3, 1000, random).replicates(), 100);
    EXPECT_LE(test_one_node(0.003, 1000, random).replicates(), 1600);
    const rwr::MonteCarloTest hit = test_one_node(0, 1000, random);
    EXPECT_EQ(hit.replicates(), 102'400);
    EXPECT_LT(hit.node_p_values()[0] * 1000, rwr::significance);
}

}  // namespace
}  // namespace chromawalk::test
