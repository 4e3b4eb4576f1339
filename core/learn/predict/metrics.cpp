#include "chromawalk/core/learn/predict/metrics.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace chromawalk::learn {
namespace {

double ratio(double part, double whole) {
    return whole == 0 ? 0 : part / whole;
}

void add_decisions(std::span<const BinaryPrediction> predictions, Metrics& metrics) {
    std::array<std::array<double, 2>, 2> counts{};
    for (const BinaryPrediction& prediction : predictions) ++counts[prediction.truth][prediction.predicted];
    const auto [rejected, false_alarms] = counts[0];
    const auto [missed, found] = counts[1];
    metrics.accuracy = ratio(found + rejected, static_cast<double>(predictions.size()));
    metrics.precision = ratio(found, found + false_alarms);
    metrics.recall = ratio(found, found + missed);
    metrics.specificity = ratio(rejected, rejected + false_alarms);
    metrics.f1 = ratio(2 * found, 2 * found + false_alarms + missed);
    metrics.micro_f1 = metrics.macro_f1 = metrics.f1;
    metrics.mcc = ratio(found * rejected - false_alarms * missed,
                        std::sqrt((found + false_alarms) * (found + missed) * (rejected + false_alarms) *
                                  (rejected + missed)));
}

struct F1Scores {
    double micro;
    double macro;
};

F1Scores f1_over_classes(std::span<const std::vector<BinaryPrediction>> classes) {
    double all_found = 0;
    double all_named_plus_true = 0;
    double sum = 0;
    double present = 0;
    for (const std::vector<BinaryPrediction>& predictions : classes) {
        double found = 0;
        double named_plus_true = 0;
        for (const BinaryPrediction& prediction : predictions) {
            found += prediction.predicted && prediction.truth ? 1 : 0;
            named_plus_true += (prediction.predicted ? 1 : 0) + (prediction.truth ? 1 : 0);
        }
        all_found += found;
        all_named_plus_true += named_plus_true;
        sum += ratio(2 * found, named_plus_true);
        present += named_plus_true > 0 ? 1 : 0;
    }
    return {ratio(2 * all_found, all_named_plus_true), ratio(sum, present)};
}

}  // namespace

Metrics measure(std::vector<BinaryPrediction> predictions) {
    Metrics metrics;
    add_decisions(predictions, metrics);
    std::ranges::sort(predictions, std::greater<>(), &BinaryPrediction::score);
    double positives = 0;
    double negatives = 0;
    for (std::size_t first = 0, end = 0; first < predictions.size(); first = end) {
        double tied_positives = 0;
        do {
            tied_positives += predictions[end].truth ? 1 : 0;
        } while (++end < predictions.size() && predictions[end].score == predictions[first].score);
        const double tied_negatives = static_cast<double>(end - first) - tied_positives;
        metrics.auroc += tied_negatives * (positives + tied_positives / 2);
        positives += tied_positives;
        negatives += tied_negatives;
        metrics.auprc += tied_positives * positives / static_cast<double>(end);
    }
    metrics.auroc = ratio(metrics.auroc, positives * negatives);
    metrics.auprc = ratio(metrics.auprc, positives);
    return metrics;
}

Metrics measure_classes(std::span<const double> chances, const Matrix& truth, double threshold) {
    const std::size_t classes = truth.columns();
    std::vector<std::vector<BinaryPrediction>> predictions(classes);
    double right = 0;
    for (std::size_t row = 0; row < truth.rows(); ++row) {
        const std::span<const double> own = chances.subspan(row * classes, classes);
        const std::vector<bool> predicted = decide(own, threshold);
        bool all_right = true;
        for (std::size_t i = 0; i < classes; ++i) {
            predictions[i].push_back({own[i], predicted[i], truth[row][i] != 0});
            all_right = all_right && predicted[i] == predictions[i].back().truth;
        }
        right += all_right ? 1 : 0;
    }
    const F1Scores f1 = f1_over_classes(predictions);
    std::vector<Metrics> each;
    for (std::vector<BinaryPrediction>& list : predictions) {
        const std::size_t members = std::ranges::count(list, true, &BinaryPrediction::truth);
        if (members > 0 && members < list.size()) each.push_back(measure(std::move(list)));
    }
    Metrics metrics = mean_of(each);
    metrics.accuracy = ratio(right, static_cast<double>(truth.rows()));
    metrics.micro_f1 = f1.micro;
    metrics.macro_f1 = f1.macro;
    return metrics;
}

Metrics measure_prior(const Matrix& known, const Matrix& truth, Classes kind) {
    std::vector<double> prior(known.columns());
    for (std::size_t row = 0; row < known.rows(); ++row) {
        for (std::size_t i = 0; i < prior.size(); ++i) prior[i] += known[row][i];
    }
    for (double& chance : prior) chance /= static_cast<double>(known.rows());
    const auto chances_for = [&](const Matrix& examples) {
        std::vector<double> chances;
        for (std::size_t row = 0; row < examples.rows(); ++row)
            chances.insert(chances.end(), prior.begin(), prior.end());
        return chances;
    };
    const double threshold =
        kind == Classes::any_of ? choose_threshold(chances_for(known), known, kind).value : likeliest_only;
    return measure_classes(chances_for(truth), truth, threshold);
}

Metrics mean_of(std::span<const Metrics> all) {
    Metrics mean;
    for (const auto& [name, value] : metric_columns) {
        for (const Metrics& metrics : all) mean.*value += metrics.*value;
        mean.*value = all.empty() ? NAN : mean.*value / static_cast<double>(all.size());
    }
    return mean;
}

Metrics deviation_of(std::span<const Metrics> all) {
    const Metrics mean = mean_of(all);
    Metrics deviation;
    for (const auto& [name, value] : metric_columns) {
        for (const Metrics& metrics : all) deviation.*value += std::pow(metrics.*value - mean.*value, 2);
        deviation.*value = std::sqrt(ratio(deviation.*value, static_cast<double>(all.size()) - 1));
    }
    return deviation;
}

}  // namespace chromawalk::learn
