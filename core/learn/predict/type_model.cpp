#include "chromawalk/core/learn/predict/type_model.hpp"

#include <numeric>

#include "chromawalk/core/graph/derive.hpp"
#include "chromawalk/core/graph/holdout.hpp"

namespace chromawalk::learn {
namespace {

Matrix true_types(const Graph& graph) {
    std::vector<std::uint32_t> all(graph.edges());
    std::iota(all.begin(), all.end(), 0);
    return truth_of(types_of_pairs(graph), all, graph.labels()->edge_types.size());
}

}  // namespace

TypeModel::TypeModel(const Graph& graph, const PairSpace& space, const Matrix& embedding,
                     const EdgePlan& plan, std::uint64_t seed, const Workers& workers)
    : network(graph, space, embedding, Question::type, plan, seed, workers) {
    constexpr unsigned folds = 3;
    if (kind_of_types(graph) == Classes::one_of || graph.edges() < folds) return;
    const graph::HoldoutPlan split{.scheme = graph::HoldoutPlan::Scheme::folds,
                                   .holdouts = folds,
                                   .negatives = 0,
                                   .seed = seed_for(Purpose::folds, seed)};
    const graph::Holdout fold = graph::make_holdout(graph, space, split, 0);
    const Graph test = graph::with_only(graph, fold.test, workers);
    const EdgeModel trial(graph::with_only(graph, fold.train, workers), space, embedding, Question::type,
                          plan, seed, workers);
    threshold =
        choose_threshold(trial.chances(test.edge_list().ends, workers), true_types(test), Classes::any_of)
            .value;
}

Comparison test_types(const TypeModel& model, const Graph& train, const Graph& test, const Workers& workers) {
    const Matrix truth = true_types(test);
    return {measure_classes(model.network.chances(test.edge_list().ends, workers), truth, model.threshold),
            measure_prior(true_types(train), truth, kind_of_types(train))};
}

}  // namespace chromawalk::learn
