#include "chromawalk/core/learn/predict/targets.hpp"

#include <algorithm>

#include "chromawalk/core/graph/spanning.hpp"

namespace chromawalk::learn {

Classes kind_of(std::span<const ClassSet> examples) {
    const bool several = std::ranges::any_of(examples, [](const ClassSet& own) { return own.size() > 1; });
    return several ? Classes::any_of : Classes::one_of;
}

Matrix truth_of(std::span<const ClassSet> examples, std::span<const std::uint32_t> places,
                std::size_t classes) {
    Matrix truth(places.size(), classes);
    for (std::size_t row = 0; row < places.size(); ++row) {
        for (const std::uint32_t label : examples[places[row]]) truth[row][label] = 1;
    }
    return truth;
}

std::vector<LabelSplit> folds_of(std::span<const std::uint32_t> places, std::uint64_t seed) {
    constexpr std::size_t usual_folds = 3;
    if (places.size() < 2) return {};
    std::vector<LabelSplit> folds(std::min(usual_folds, places.size()));
    const std::vector<std::uint64_t> order = graph::shuffled(places.size(), seed_for(Purpose::folds, seed));
    for (std::size_t fold = 0; fold < folds.size(); ++fold) {
        for (std::size_t i = 0; i < places.size(); ++i)
            (order[i] % folds.size() == fold ? folds[fold].test : folds[fold].train).push_back(places[i]);
    }
    return folds;
}

}  // namespace chromawalk::learn
