#include "chromawalk/core/learn/predict/edge_evaluation.hpp"

#include <algorithm>
#include <utility>

namespace chromawalk::learn {
namespace {

/// Those of `edges` that can be matched with a non-edge, then those non-edges.
std::vector<Edge> balanced(const Graph& graph, const PairSpace& space, const std::vector<Edge>& edges,
                           Negatives law, std::uint64_t seed) {
    const NonEdgeSampler sampler(graph, space, edges, law);
    Random random(seed, 0);
    std::vector<Edge> pairs(sampler.positives().begin(), sampler.positives().end());
    pairs.reserve(2 * pairs.size());
    for (const Edge positive : sampler.positives()) pairs.push_back(sampler.draw(positive, random));
    return pairs;
}

double median_product(const EdgeModel& model, std::vector<Edge> pairs) {
    const auto middle = pairs.begin() + static_cast<std::ptrdiff_t>(pairs.size() / 2 - 1);
    std::ranges::nth_element(pairs, middle, {}, [&](Edge pair) { return model.degree_product(pair); });
    return model.degree_product(*middle);
}

}  // namespace

Comparison test_existence(const EdgeModel& model, const Graph& whole, const PairSpace& space,
                          const Graph& train, const Graph& test, Negatives negatives, std::uint64_t seed,
                          const Workers& workers) {
    const double threshold = median_product(
        model, balanced(train, space, train.edge_list().ends, negatives, seed_for(Purpose::baseline, seed)));
    const std::vector<Edge> pairs =
        balanced(whole, space, test.edge_list().ends, negatives, seed_for(Purpose::test_pairs, seed));
    const std::vector<double> chances = model.chances(pairs, workers);
    std::vector<BinaryPrediction> of_model;
    std::vector<BinaryPrediction> of_baseline;
    for (std::size_t i = 0; i < pairs.size(); ++i) {
        const double product = model.degree_product(pairs[i]);
        const bool is_edge = i < pairs.size() / 2;
        of_model.push_back({chances[i], chances[i] > 0.5, is_edge});
        of_baseline.push_back({product, product > threshold, is_edge});
    }
    return {measure(std::move(of_model)), measure(std::move(of_baseline))};
}

}  // namespace chromawalk::learn
