#include <cmath>
#include <map>
#include <numeric>

#include <gmock/gmock.h>

#include "../graph/plain_graph.hpp"
#include "chromawalk/core/error.hpp"
#include "chromawalk/core/learn/degrees.hpp"
#include "chromawalk/core/learn/embed/cooccurrence.hpp"
#include "chromawalk/core/learn/embed/schedule.hpp"
#include "chromawalk/core/learn/embed/window_step.hpp"
#include "chromawalk/core/walk/generator.hpp"
#include "random_matrix.hpp"

namespace chromawalk::test {
namespace {

using learn::Matrix;
using testing::FloatNear;
using testing::Pointwise;

TEST(Logistic, IsWithinFourDigitsEverywhere) {
    for (int step = -1000; step <= 1000; ++step) {
        const float x = 0.097F * static_cast<float>(step);
        const learn::Logistic found = learn::logistic(learn::splat(x));
        EXPECT_NEAR(found.chance[1], 1 / (1 + std::exp(-double{x})), 1e-4) << x;
        EXPECT_NEAR(found.softplus[1], std::log1p(std::exp(double{x})), 1e-4) << x;
    }
    EXPECT_TRUE(std::isnan(learn::logistic(learn::splat(NAN)).softplus[0]));
}

/// The step of the papers, pair by pair, with every gradient taken before any update.
double plain_step(bool is_cbow, Matrix& inputs, Matrix& outputs, const std::vector<Node>& context,
                  const std::vector<Node>& targets, float rate) {
    const Matrix old_inputs = inputs;
    const Matrix old_outputs = outputs;
    std::vector<std::vector<Node>> groups(is_cbow ? 1 : context.size());
    for (std::size_t i = 0; i < context.size(); ++i) groups[is_cbow ? 0 : i].push_back(context[i]);
    double loss = 0;
    for (const std::vector<Node>& group : groups) {
        std::vector<float> mean(inputs.columns());
        for (const Node node : group) {
            for (std::size_t d = 0; d < mean.size(); ++d)
                mean[d] += old_inputs[node][d] / static_cast<float>(group.size());
        }
        for (std::size_t j = 0; j < targets.size(); ++j) {
            const double score =
                std::inner_product(mean.begin(), mean.end(), old_outputs[targets[j]].begin(), 0.);
            const double chance = 1 / (1 + std::exp(-score));
            loss -= std::log(j == 0 ? chance : 1 - chance);
            const auto factor = static_cast<float>(rate * ((j == 0 ? 1 : 0) - chance));
            for (std::size_t d = 0; d < mean.size(); ++d) {
                outputs[targets[j]][d] += factor * mean[d];
                for (const Node node : group) inputs[node][d] += factor * old_outputs[targets[j]][d];
            }
        }
    }
    return loss;
}

TEST(WindowStep, EqualsThePlainStepForAnyShape) {
    constexpr Node nodes = 12;  // so few that nodes repeat
    for (unsigned seed = 0; seed < 200; ++seed) {
        learn::Random random(seed, 1);
        const std::size_t dimensions = 1 + random.below(seed % 4 == 0 ? 300 : 120);
        Matrix inputs = random_matrix(nodes, dimensions, seed, 0.4F);
        Matrix outputs = random_matrix(nodes, dimensions, ~seed, 0.4F);
        Matrix plain_inputs = inputs;
        Matrix plain_outputs = outputs;
        learn::WindowStep step(inputs, outputs, 9, 14);
        for (const bool is_cbow : {false, true, false}) {
            std::vector<Node> context(1 + random.below(9));
            std::vector<Node> targets(1 + random.below(14));
            for (Node& node : context) node = static_cast<Node>(random.below(nodes));
            for (Node& node : targets) node = static_cast<Node>(random.below(nodes));
            const double expected = plain_step(is_cbow, plain_inputs, plain_outputs, context, targets, 0.03F);
            ASSERT_NEAR(
                is_cbow ? step.cbow(context, targets, 0.03F) : step.skip_gram(context, targets, 0.03F),
                expected, 1e-3 * (1 + expected));
            ASSERT_THAT(values_of(inputs), Pointwise(FloatNear(1e-4F), values_of(plain_inputs))) << seed;
            ASSERT_THAT(values_of(outputs), Pointwise(FloatNear(1e-4F), values_of(plain_outputs))) << seed;
        }
    }
}

TEST(DegreeSampler, FollowsTheDegreeToThePowerOfThreeQuarters) {
    const graph::Graph graph = graph_of(6, {{0, 1}, {0, 2}, {3, 0}, {0, 4}, {1, 2}}, true);
    const std::vector<double> degrees{4, 2, 2, 1, 1, 0};
    const learn::DegreeSampler sampler(graph);
    constexpr unsigned draws = 200'000;
    std::vector<double> shares(6);
    for (std::uint64_t draw = 0; draw < draws; ++draw) shares[sampler.draw(mix(draw))] += 1. / draws;
    double sum = 0;
    for (const double degree : degrees) sum += std::pow(degree, 0.75);
    for (Node node = 0; node < 5; ++node)
        EXPECT_NEAR(shares[node], std::pow(degrees[node], 0.75) / sum, 0.004);
    EXPECT_EQ(shares[5], 0);
}

TEST(Cooccurrences, EqualAPlainCountAndAreDividedAmongCopies) {
    for (unsigned seed = 0; seed < 8; ++seed) {
        const graph::Graph graph = PlainGraph(seed).build();
        learn::EmbeddingPlan plan;
        plan.window = 1 + seed % 4;
        plan.epochs = 3;
        plan.walks.length = 20;
        std::vector<Node> rows(std::size_t{3} * 20 * graph.nodes());
        walk::Generator(graph, plan.walks).generate({0, rows.size() / 20}, rows);
        std::map<Edge, double> expected;
        for (std::size_t at = 0; at < rows.size(); ++at) {
            for (std::size_t back = 1; back <= std::min<std::size_t>(plan.window, at % 20); ++back) {
                const auto [low, high] = std::minmax(rows[at], rows[at - back]);
                if (low != high && high != graph::no_node)
                    expected[{low, high}] += 1 / static_cast<double>(back);
            }
        }
        for (unsigned copy = 0; copy < 3; ++copy) {
            for (const auto& pair :
                 learn::count_cooccurrences(graph, plan, {copy, 3}, 1U << 30, Workers(2))) {
                const auto counted = expected.extract({pair.first, pair.second});
                ASSERT_FALSE(counted.empty());
                EXPECT_NEAR(pair.count, counted.mapped(), 1e-4 * pair.count);
            }
        }
        EXPECT_THAT(expected, testing::IsEmpty());
    }
}

TEST(Cooccurrences, AreRefusedBeyondTheMemory) {
    const graph::Graph graph = graph_of(3, {{0, 1}, {1, 2}});
    EXPECT_THROW(static_cast<void>(learn::count_cooccurrences(graph, {}, {}, 50, Workers())), Error);
}

TEST(Schedule, FallsInALineAndEndsOneEpochAfterTheLossStalls) {
    learn::EmbeddingPlan plan;
    plan.learning_rate = 1;
    learn::Schedule schedule(plan);
    for (const double loss : {0.5, 0.4, 0.41, 0.3, 0.29999}) schedule.finish_epoch(loss);
    EXPECT_EQ(schedule.epochs(), 10U);
    EXPECT_NEAR(schedule.rate(0.5), 0.45, 1e-12);
    schedule.finish_epoch(0.3);
    EXPECT_EQ(schedule.epochs(), 7U);
    EXPECT_NEAR(schedule.rate(0), 0.4, 1e-12);
    EXPECT_EQ(schedule.rate(1), 0);
    schedule.finish_epoch(0.1);
    EXPECT_TRUE(schedule.done());
    for (const double loss : {double{NAN}, 50.})
        EXPECT_THROW(learn::Schedule(plan).finish_epoch(loss), Error);
}

}  // namespace
}  // namespace chromawalk::test
