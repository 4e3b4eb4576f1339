#include <cmath>
#include <numeric>
#include <set>

#include <gmock/gmock.h>

#include "../graph/plain_graph.hpp"
#include "chromawalk/core/learn/predict/candidates.hpp"
#include "chromawalk/core/learn/predict/metrics.hpp"
#include "chromawalk/core/learn/predict/node_inputs.hpp"
#include "chromawalk/core/learn/predict/node_labels.hpp"
#include "random_matrix.hpp"
#include "support/communities.hpp"

namespace chromawalk::test {
namespace {

using learn::Matrix;
using learn::Network;

TEST(Metrics, RanksEqualTheirDefinitionsWithTies) {
    for (unsigned seed = 0; seed < 50; ++seed) {
        learn::Random random(seed, 0);
        std::vector<learn::BinaryPrediction> all{{1, true, true}, {2, true, false}};
        while (random.below(30) > 0)
            all.push_back({static_cast<double>(random.below(6)), false, random.below(2) == 0});
        double wins = 0;
        double precisions = 0;
        double positives = 0;
        for (const learn::BinaryPrediction& positive : all) {
            if (!positive.truth) continue;
            std::array<double, 2> as_high{};
            for (const learn::BinaryPrediction& other : all) {
                as_high[other.truth] += other.score >= positive.score ? 1 : 0;
                if (!other.truth)
                    wins += positive.score > other.score ? 1 : positive.score == other.score ? 0.5 : 0;
            }
            precisions += as_high[1] / (as_high[0] + as_high[1]);
            ++positives;
        }
        const learn::Metrics found = learn::measure(all);
        EXPECT_NEAR(found.auroc, wins / positives / (static_cast<double>(all.size()) - positives), 1e-12);
        EXPECT_NEAR(found.auprc, precisions / positives, 1e-12);
    }
}

TEST(Metrics, DecisionsFollowTheConfusionTable) {
    std::vector<learn::BinaryPrediction> all(6, {0, true, true});
    all.insert(all.end(), 1, {0, true, false});
    all.insert(all.end(), 2, {0, false, true});
    all.insert(all.end(), 3, {0, false, false});
    const learn::Metrics found = learn::measure(all);
    EXPECT_THAT(
        (std::array{found.accuracy, found.precision, found.recall, found.specificity, found.f1, found.mcc}),
        testing::Pointwise(testing::DoubleNear(1e-12),
                           {9. / 12, 6. / 7, 6. / 8, 3. / 4, 12. / 15, 16 / std::sqrt(1120)}));
    const std::array two{learn::Metrics{.auroc = 1}, learn::Metrics{.auroc = 3}};
    EXPECT_DOUBLE_EQ(learn::deviation_of(two).auroc, std::sqrt(2));
}

TEST(Metrics, ClassesAreAveragedOverThoseThatCanBeTested) {
    Matrix truth(3, 3);  // nothing has the last class
    truth[0][0] = truth[1][0] = truth[2][1] = 1;
    const std::vector chances{.8, .1, .1, .3, .6, .1, .2, .7, .1};
    const learn::Metrics found = learn::measure_classes(chances, truth, learn::likeliest_only);
    EXPECT_DOUBLE_EQ(found.accuracy, 2. / 3);
    EXPECT_DOUBLE_EQ(found.recall, 0.75);
    EXPECT_DOUBLE_EQ(found.auroc, 1);
}

/// From the nodes' vectors through each feature, dropout and the network, against differences of the loss.
TEST(Network, GradientsOfTheNodesEqualFiniteDifferences) {
    const std::vector<Edge> pairs{{0, 1}, {2, 3}};
    for (unsigned seed = 0; seed < 24; ++seed) {
        const learn::EdgeFeatures features{static_cast<learn::EdgeFeature>(seed % 6),
                                           learn::EdgeFeature::hadamard};
        const auto kind = seed / 6 % 2 == 0 ? learn::Classes::one_of : learn::Classes::any_of;
        Matrix nodes = random_matrix(4, 5, seed);
        const Network network(learn::feature_columns(features, nodes), 3, kind,
                              {.hidden = seed / 12 * 7, .dropout = 0.25}, seed);
        Network::Pass pass;
        pass.truth.reset(2, 3);
        pass.truth[0][1] = pass.truth[1][2] = 1;
        const auto loss = [&] {
            learn::describe_pairs(features, nodes, pairs, pass.input);
            network.backpropagate(pass, {seed, 0}, true);
            return pass.loss;
        };
        loss();
        Matrix gradients;
        learn::backpropagate_to_nodes(features, nodes, pairs, pass.input_error, gradients);
        for (std::size_t at = 0; at < nodes.padded().size(); ++at) {
            if (at % (nodes.width() * learn::lanes) >= nodes.columns()) {
                EXPECT_EQ(gradients.padded()[at], 0);
                continue;
            }
            constexpr float nudge = 1e-3F;
            nodes.padded()[at] += nudge;
            const double above = loss();
            nodes.padded()[at] -= 2 * nudge;
            const double below = loss();
            nodes.padded()[at] += nudge;
            EXPECT_NEAR(gradients.padded()[at], (above - below) / (2 * nudge), 5e-3) << seed;
        }
    }
}

TEST(Network, AHiddenLayerLearnsWhatALineCannot) {
    const auto loss_on_exclusive_or = [](unsigned hidden) {
        Network network(2, 1, learn::Classes::any_of, {.hidden = hidden, .dropout = 0}, 1);
        std::array<Network::Pass, 1> passes;
        Network::Pass& pass = passes[0];
        pass.input.reset(4, 2);
        pass.truth.reset(4, 1);
        pass.input[1][0] = pass.input[2][1] = pass.input[3][0] = pass.input[3][1] = pass.truth[1][0] =
            pass.truth[2][0] = 1;
        for (unsigned step = 1; step < 500; ++step) {
            network.backpropagate(pass, {1, step}, false);
            network.apply_gradients(passes, {step, 0.02});
        }
        return pass.loss / 4;
    };
    EXPECT_LT(loss_on_exclusive_or(16), 0.05);
    EXPECT_NEAR(loss_on_exclusive_or(0), std::log(2), 0.01);
}

TEST(NonEdgeSampler, DrawsNoEdgeAndMatchesDegreesOnRequest) {
    std::vector<Edge> edges;  // five hubs, each with twenty leaves of its own
    for (Node leaf = 5; leaf < 105; ++leaf) edges.push_back({leaf % 5, leaf});
    const graph::Graph graph = graph_of(105, edges);
    const graph::PairSpace space(graph);
    for (const auto& [law, share] :
         {std::pair{learn::Negatives::uniform, 0.04}, {learn::Negatives::degree, 0.47}}) {
        learn::Random random(1, 0);
        const learn::NonEdgeSampler sampler(graph, space, edges, law);
        double hubs = 0;
        for (unsigned draw = 0; draw < 10'000; ++draw) {
            const Edge pair = sampler.draw(edges[0], random);
            ASSERT_TRUE(pair.source != pair.target && !graph.has_arc(pair.source, pair.target));
            hubs += pair.source < 5 ? 1e-4 : 0;
        }
        EXPECT_NEAR(hubs, share, 0.02);
    }
}

TEST(NonEdgeSampler, StaysInTheBlockOfEachEdgeAndSkipsFullBlocks) {
    const std::vector<Edge> edges{{0, 1}, {0, 2}, {1, 3}, {3, 4}};
    const graph::Graph graph = graph_of(6, edges);
    const graph::PairSpace space(graph, {{0, 1, 1, 2, 2, 2}, {}});
    for (const auto law : {learn::Negatives::uniform, learn::Negatives::degree}) {
        const learn::NonEdgeSampler sampler(graph, space, edges, law);
        ASSERT_THAT(sampler.positives(), testing::ElementsAre(edges[2], edges[3]));
        learn::Random random(1, 0);
        for (unsigned draw = 0; draw < 100; ++draw) {
            const Edge pair = sampler.draw(edges[2 + draw % 2], random);
            EXPECT_EQ(space.block_of(pair), space.block_of(edges[2 + draw % 2]));
            EXPECT_FALSE(graph.has_arc(pair.source, pair.target));
        }
    }
}

TEST(EdgeModel, IsSymmetricTheSameForAnyThreadsAndFindsTheBestPairs) {
    const graph::Graph graph = Communities(40, 2, 150).graph();
    const graph::PairSpace space(graph);
    const auto model_on = [&](unsigned threads) {
        learn::EdgePlan plan;
        plan.network.epochs = 700;  // enough for several slices in a batch
        return learn::EdgeModel(graph, space, random_matrix(40, 6, 1), learn::Question::existence, plan, 1,
                                Workers(threads));
    };
    const learn::EdgeModel model = model_on(1);
    std::vector<Edge> pairs;
    std::vector<Edge> reversed;
    learn::CandidateSearch everywhere(model, graph, space, 7, std::nullopt);
    learn::CandidateSearch nearby(model, graph, space, 1000, 2);
    std::set<Edge> near;
    for (Node a = 0; a < 40; ++a) {
        everywhere.search(a);
        nearby.search(a);
        for (Node b = a + 1; b < 40; ++b) {
            if (graph.has_arc(a, b)) continue;
            pairs.push_back({a, b});
            reversed.push_back({b, a});
            for (Node via = 0; via < 40; ++via) {
                if (graph.has_arc(a, via) && graph.has_arc(via, b)) near.insert({a, b});
            }
        }
    }
    std::vector<double> scores = model.chances(pairs, Workers());
    EXPECT_EQ(model_on(3).chances(reversed, Workers(2)), scores);

    std::ranges::sort(scores, std::greater<>());
    const std::vector<learn::Candidate> best = everywhere.take_best();
    ASSERT_EQ(best.size(), 7U);
    for (std::size_t i = 0; i < 7; ++i)
        EXPECT_NEAR(model.chances({&best[i].pair, 1}, Workers())[0], scores[i], 1e-5);
    for (const learn::Candidate& candidate : nearby.take_best()) EXPECT_EQ(near.erase(candidate.pair), 1U);
    EXPECT_THAT(near, testing::IsEmpty());
}

TEST(Aggregation, IsTheProductWithTheNormalisedAdjacency) {
    for (unsigned seed = 0; seed < 20; seed += 2) {
        const PlainGraph plain(seed);
        PlainGraph::Matrix weights(plain.nodes, std::vector<double>(plain.nodes));
        std::vector<double> degrees(plain.nodes);
        for (const auto& [arc, weight] : plain.arcs) {
            weights[arc.source][arc.target] = weight;
            ++degrees[arc.source];
        }
        const auto strength = [&](Node node) {
            return std::accumulate(weights[node].begin(), weights[node].end(), 0.);
        };
        for (Node node = 0; node < plain.nodes; ++node)
            weights[node][node] += degrees[node] == 0 ? 1 : strength(node) / degrees[node];
        const Matrix values = random_matrix(plain.nodes, 1, seed);
        const Matrix found = learn::aggregated(plain.build(), values, 1, Workers(2));
        for (Node a = 0; a < plain.nodes; ++a) {
            double expected = 0;
            for (Node b = 0; b < plain.nodes; ++b)
                expected += weights[a][b] * values[b][0] / std::sqrt(strength(a) * strength(b));
            EXPECT_NEAR(found[a][0], expected, 1e-5);
        }
    }
}

TEST(LabelSplit, TestsItsShareOfEachClassAndNeverALoneMember) {
    learn::NodeLabels labels;
    for (const std::uint32_t size : {50U, 1U, 20U, 2U}) {
        const std::uint32_t label = labels.classes.insert(std::to_string(size));
        labels.of_nodes.insert(labels.of_nodes.end(), size, {label});
    }
    labels.nodes.resize(labels.of_nodes.size());
    for (const auto& [fraction, expected] : {std::pair{0.2, std::array{10, 0, 4, 0}}, {1., {49, 0, 19, 1}}}) {
        const learn::LabelSplit split = learn::split_labels(labels, fraction, 1);
        std::array<int, 4> tested{};
        for (const std::uint32_t place : split.test) ++tested[labels.of_nodes[place][0]];
        EXPECT_EQ(tested, expected);
        std::set all(split.train.begin(), split.train.end());
        for (const std::uint32_t place : split.test) EXPECT_TRUE(all.insert(place).second);
        EXPECT_EQ(all.size(), 73U);
    }
    EXPECT_NE(learn::split_labels(labels, 0.2, 1).test, learn::split_labels(labels, 0.2, 2).test);
}

}  // namespace
}  // namespace chromawalk::test
