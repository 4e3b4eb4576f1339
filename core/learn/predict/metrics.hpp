#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "chromawalk/core/learn/predict/threshold.hpp"

namespace chromawalk::learn {

/// A ratio whose denominator is zero counts as zero.
struct Metrics {
    double auroc = 0;
    double auprc = 0;  ///< Average precision: a sum over steps, not trapezoids.
    double accuracy = 0;
    double f1 = 0;
    double mcc = 0;
    double precision = 0;
    double recall = 0;
    double specificity = 0;
    double micro_f1 = 0;  ///< Of the decisions on all classes together.
    double macro_f1 = 0;  ///< The mean over the classes that an example has or is given.
};

inline constexpr std::array<std::pair<std::string_view, double Metrics::*>, 10> metric_columns{{
    {"auroc", &Metrics::auroc},
    {"auprc", &Metrics::auprc},
    {"accuracy", &Metrics::accuracy},
    {"f1", &Metrics::f1},
    {"mcc", &Metrics::mcc},
    {"precision", &Metrics::precision},
    {"recall", &Metrics::recall},
    {"specificity", &Metrics::specificity},
    {"micro_f1", &Metrics::micro_f1},
    {"macro_f1", &Metrics::macro_f1},
}};

/// One binary prediction, with its true label.
struct BinaryPrediction {
    double score;
    bool predicted;
    bool truth;
};

/// Equal scores share their rank.
[[nodiscard]] Metrics measure(std::vector<BinaryPrediction> predictions);

/// `chances` and `truth` have a row for each example, and `threshold` is for decide(). Accuracy is the share
/// of examples whose classes are all decided rightly. The others, but for micro- and macro-F1, are means of
/// one class against the rest, over the classes that some examples have and some lack.
[[nodiscard]] Metrics measure_classes(std::span<const double> chances, const Matrix& truth, double threshold);

/// The same for a model that gives every example the mean of the rows of `known`, with the threshold that
/// suits those best.
[[nodiscard]] Metrics measure_prior(const Matrix& known, const Matrix& truth, Classes kind);

/// A model beside a baseline, on the same test.
struct Comparison {
    Metrics model;
    Metrics baseline;
};

/// NaN for none.
[[nodiscard]] Metrics mean_of(std::span<const Metrics> all);

/// The sample standard deviation; zero for a single holdout.
[[nodiscard]] Metrics deviation_of(std::span<const Metrics> all);

}  // namespace chromawalk::learn
