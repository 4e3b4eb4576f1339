#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include <gmock/gmock.h>

#include "chromawalk/core/learn/predict/node_model.hpp"
#include "chromawalk/core/learn/predict/propagation.hpp"
#include "random_matrix.hpp"
#include "support/communities.hpp"

namespace chromawalk::test {
namespace {

using learn::Classes;
using learn::Matrix;

TEST(Metrics, MicroF1PoolsTheClassesAndMacroF1AveragesThoseThatOccur) {
    Matrix truth(3, 4);  // the third class is named but never true, and the last is neither
    truth[0][0] = truth[0][1] = truth[1][0] = truth[2][1] = 1;
    const std::vector chances{.9, .4, .0, .0, .8, .0, .5, .0, .2, .1, .0, .0};
    const learn::Metrics found = learn::measure_classes(chances, truth, 0.3);
    EXPECT_DOUBLE_EQ(found.micro_f1, 2. * 3 / (5 + 4));
    EXPECT_DOUBLE_EQ(found.macro_f1, (4. / 5 + 2. / 3 + 0) / 3);
}

TEST(Threshold, NoOtherGivesAHigherMicroF1) {
    for (unsigned seed = 0; seed < 30; ++seed) {
        learn::Random random(seed, 0);
        Matrix truth(20, 5);
        std::vector<double> chances(100);
        for (std::size_t i = 0; i < chances.size(); ++i) {
            const std::uint64_t tenths = 1 + random.below(9);
            chances[i] = static_cast<double>(tenths) / 10;
            truth[i / 5][i % 5] = random.below(10 + seed) < tenths ? 1 : 0;
        }
        double best = 0;
        for (unsigned tenths = 0; tenths < 10; ++tenths)
            best = std::max(best, learn::measure_classes(chances, truth, 0.05 + tenths / 10.).micro_f1);
        const learn::Threshold chosen = learn::choose_threshold(chances, truth, Classes::any_of);
        EXPECT_DOUBLE_EQ(chosen.micro_f1, best);
        EXPECT_DOUBLE_EQ(learn::measure_classes(chances, truth, chosen.value).micro_f1, best);
        EXPECT_EQ(learn::choose_threshold(chances, truth, Classes::one_of).value, learn::likeliest_only);
    }
}

TEST(Propagation, KeepsChancesAddingUpToOne) {
    Matrix chances(50, 3);
    for (std::size_t row = 0; row < 50; ++row) chances[row][row % 3] = 1;
    chances = learn::propagated(Communities(50, 1, 60).graph(), chances, 0.2, Workers(2));
    for (std::size_t row = 0; row < 50; ++row)
        EXPECT_NEAR(chances[row][0] + chances[row][1] + chances[row][2], 1, 1e-5);
}

/// Inputs of pure noise, on a graph of four communities.
class NodeModelTest : public testing::Test {
protected:
    static constexpr graph::Node nodes = 1200;

    /// `has(node, label)` says which of `classes` labels a node has.
    template <class Has>
    static learn::NodeLabels labels_by(std::uint32_t classes, Has has) {
        graph::Names names;
        std::vector<learn::NodeLabels::Member> members;
        for (std::uint32_t label = 0; label < classes; ++label) {
            names.insert(Communities::name(label));
            for (graph::Node node = 0; node < nodes; ++node) {
                if (has(node, label)) members.push_back({node, label});
            }
        }
        return learn::NodeLabels::of(std::move(names), std::move(members));
    }

    [[nodiscard]] learn::NodeModel train(const learn::NodeLabels& labels, const learn::LabelSplit& split,
                                         unsigned hops = 2, unsigned threads = 1) const {
        return {{graph, inputs, labels, {hops, {.hidden = 0}}}, split.train, 1, Workers(threads)};
    }

    [[nodiscard]] learn::Comparison test(const learn::NodeLabels& labels, unsigned hops = 2) const {
        const learn::LabelSplit split = learn::split_labels(labels, 0.4, 1);
        return learn::test_labels(train(labels, split, hops), labels, split);
    }

    /// Each node has about 3 of 24 labels: those of its community with chance 0.4, or else any alike.
    static learn::NodeLabels several_labels(bool by_community) {
        return labels_by(24, [&](graph::Node node, std::uint32_t label) {
            return mix(node, label) % 100 < (!by_community ? 12 : label % 4 == node % 4 ? 40 : 2);
        });
    }

    const graph::Graph graph = Communities(nodes, 4, 12'000).graph();
    const Matrix inputs = random_matrix(nodes, 8, 1);
};

TEST_F(NodeModelTest, PropagationFindsCommunitiesAndNothingInShuffledLabels) {
    const learn::NodeLabels planted = labels_by(4, [](auto node, auto label) { return node % 4 == label; });
    EXPECT_GT(test(planted).model.accuracy, 0.95);
    EXPECT_NEAR(test(planted, 0).model.accuracy, 0.25, 0.06);
    const learn::Metrics shuffled =
        test(labels_by(4, [](std::uint64_t node, auto label) { return mix(node) % 4 == label; })).model;
    EXPECT_NEAR(shuffled.accuracy, 0.25, 0.06);
    EXPECT_NEAR(shuffled.auroc, 0.5, 0.04);
}

TEST_F(NodeModelTest, TheChosenThresholdBeatsAHalfButNotThePriorOnNoise) {
    const learn::NodeLabels labels = several_labels(true);
    const learn::LabelSplit split = learn::split_labels(labels, 0.4, 1);
    const learn::NodeModel model = train(labels, split);
    const learn::Comparison planted = learn::test_labels(model, labels, split);
    const learn::Metrics at_half =
        learn::measure_classes(model.chances(labels.nodes_at(split.test)), labels.truth(split.test), 0.5);
    EXPECT_GT(planted.model.micro_f1, at_half.micro_f1 + 0.15);
    EXPECT_GT(planted.model.micro_f1, planted.baseline.micro_f1 + 0.15);

    const learn::Comparison noise = test(several_labels(false));
    EXPECT_NEAR(noise.model.micro_f1, noise.baseline.micro_f1, 0.02);
    EXPECT_NEAR(noise.model.auroc, 0.5, 0.03);
}

TEST_F(NodeModelTest, DependsOnNoTestLabelAndNotOnThreads) {
    learn::NodeLabels labels = several_labels(true);
    const learn::LabelSplit split = learn::split_labels(labels, 0.4, 1);
    const learn::NodeModel model = train(labels, split);
    for (const std::uint32_t place : split.test) labels.of_nodes[place] = {0};
    const learn::NodeModel blind = train(labels, split, 2, 3);
    EXPECT_EQ(blind.threshold(), model.threshold());
    EXPECT_EQ(blind.chances(labels.nodes), model.chances(labels.nodes));

    labels.of_nodes[split.train[0]] = {1, 2, 3};
    EXPECT_NE(train(labels, split).chances(labels.nodes_at(split.test)),
              model.chances(labels.nodes_at(split.test)));
}

}  // namespace
}  // namespace chromawalk::test
