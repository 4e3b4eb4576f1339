#include "chromawalk/core/learn/predict/threshold.hpp"

#include <algorithm>
#include <cstddef>
#include <functional>
#include <utility>

namespace chromawalk::learn {

std::vector<bool> decide(std::span<const double> chances, double threshold) {
    std::vector<bool> predicted(chances.size());
    for (std::size_t i = 0; i < chances.size(); ++i) predicted[i] = chances[i] > threshold;
    predicted[std::ranges::max_element(chances) - chances.begin()] = true;
    return predicted;
}

Threshold choose_threshold(std::span<const double> chances, const Matrix& truth, Classes kind) {
    if (truth.rows() == 0) return {};
    const std::size_t classes = truth.columns();
    double found = 0;
    auto named_plus_true = static_cast<double>(truth.rows());
    std::vector<std::pair<double, float>> further;  // the chance and truth of all but the likeliest classes
    for (std::size_t row = 0; row < truth.rows(); ++row) {
        const std::span<const double> own = chances.subspan(row * classes, classes);
        const std::vector<bool> named = decide(own, likeliest_only);
        for (std::size_t i = 0; i < classes; ++i) {
            named_plus_true += truth[row][i];
            if (named[i]) found += truth[row][i];
            if (!named[i] && kind == Classes::any_of) further.emplace_back(own[i], truth[row][i]);
        }
    }
    std::ranges::sort(further, std::greater<>());
    Threshold best{likeliest_only, 2 * found / named_plus_true};
    for (std::size_t i = 0; i < further.size(); ++i) {
        found += further[i].second;
        const double f1 = 2 * found / ++named_plus_true;
        const double next = i + 1 < further.size() ? further[i + 1].first : 0;
        if (next < further[i].first && f1 > best.micro_f1) best = {(further[i].first + next) / 2, f1};
    }
    return best;
}

}  // namespace chromawalk::learn
