#include "chromawalk/mpi/learn/embed.hpp"

#include <gtest/gtest.h>

#include "../world.hpp"
#include "chromawalk/core/graph/holdout.hpp"
#include "chromawalk/core/learn/predict/metrics.hpp"
#include "chromawalk/mpi/learn/replicas.hpp"
#include "support/communities.hpp"

namespace chromawalk::test {
namespace {

using learn::Matrix;
using learn::Model;
using mpi::TrainingScope;

mpi::EmbeddingRecipe small_recipe(Model model) {
    mpi::EmbeddingRecipe recipe;
    recipe.plan.model = model;
    recipe.plan.dimensions = 12;
    recipe.plan.walks.length = 40;
    return recipe;
}

std::uint64_t hash_of(const Matrix& matrix) {
    return hash_text({reinterpret_cast<const char*>(matrix.padded().data()), matrix.padded().size_bytes()});
}

TEST(Replicas, AddChangesAtRightAnglesAndDampEqualOnes) {
    mpi::Job job = make_job();
    Matrix matrix(3, 9);
    matrix[2][8] = 7;
    mpi::Replicas replicas(job, {&matrix});
    for (const float round : {1.F, 2.F}) {
        matrix[0][world().rank()] += 1;
        matrix[1][3] += 2;
        replicas.merge();
        for (unsigned column = 0; column < 9; ++column)
            EXPECT_FLOAT_EQ(matrix[0][column], column < world().size() ? round : 0);
        EXPECT_FLOAT_EQ(matrix[1][3], (world().size() == 1 ? 2 : 3) * round);
        EXPECT_EQ(matrix[2][8], 7);
    }
}

TEST(Embed, EveryModelFindsCommunitiesAndAllRanksEndEqual) {
    const graph::Graph graph = Communities(200, 4, 1200).graph();
    for (const Model model : {Model::skipgram, Model::cbow, Model::glove}) {
        mpi::Job job = make_job();
        const Matrix embedding = mpi::embed(job, TrainingScope::all_ranks, graph, small_recipe(model));
        EXPECT_GT(share_at_home(embedding, 4), 0.97) << static_cast<int>(model);
        EXPECT_EQ(world().max(hash_of(embedding)), hash_of(embedding));
    }
}

TEST(Embed, RanksPredictEdgesAsWellAsOneDoes) {
    const graph::Graph whole = Communities(600, 20, 4000).graph();
    const graph::Holdout holdout = graph::make_holdout(whole, graph::PairSpace(whole), {.negatives = 5}, 0);
    const graph::Graph graph = graph::make_graph(whole.labels(), holdout.train, {});
    mpi::Job job = make_job(1);
    const auto auroc_by = [&](TrainingScope scope) {
        const Matrix rows = mpi::embed(job, scope, graph, small_recipe(Model::skipgram));
        std::vector<learn::BinaryPrediction> predictions;
        for (const auto* pairs : {&holdout.test.ends, &holdout.test_negatives}) {
            for (const auto [a, b] : *pairs) {
                predictions.push_back({learn::dot(rows.blocks(a), rows.blocks(b), rows.width()), false,
                                       pairs == &holdout.test.ends});
            }
        }
        return learn::measure(predictions).auroc;
    };
    const double alone = auroc_by(TrainingScope::this_rank);
    EXPECT_GT(alone, 0.85);
    EXPECT_NEAR(auroc_by(TrainingScope::all_ranks), alone, 0.01);
}

TEST(Embed, OneThreadRepeatsExactlyEvenWithRanksThatHaveNoWalk) {
    const graph::Graph graph = Communities(3, 1, 4).graph();
    for (const Model model : {Model::skipgram, Model::cbow, Model::glove}) {
        mpi::Job job = make_job(1);
        mpi::EmbeddingRecipe recipe = small_recipe(model);
        const std::uint64_t first = hash_of(mpi::embed(job, TrainingScope::all_ranks, graph, recipe));
        EXPECT_EQ(hash_of(mpi::embed(job, TrainingScope::all_ranks, graph, recipe)), first);
        ++recipe.plan.walks.seed;
        EXPECT_NE(hash_of(mpi::embed(job, TrainingScope::all_ranks, graph, recipe)), first);
    }
}

}  // namespace
}  // namespace chromawalk::test
