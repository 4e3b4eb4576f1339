#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "chromawalk/core/learn/predict/network.hpp"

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
};

inline constexpr std::array<std::pair<std::string_view, double Metrics::*>, 8> metric_columns{{
    {"auroc", &Metrics::auroc},
    {"auprc", &Metrics::auprc},
    {"accuracy", &Metrics::accuracy},
    {"f1", &Metrics::f1},
    {"mcc", &Metrics::mcc},
    {"precision", &Metrics::precision},
    {"recall", &Metrics::recall},
    {"specificity", &Metrics::specificity},
}};

/// One binary prediction, with its true label.
struct BinaryPrediction {
    double score;
    bool predicted;
    bool truth;
};

/// Equal scores share their rank.
[[nodiscard]] Metrics measure(std::vector<BinaryPrediction> predictions);

/// Whether to name a class: the likeliest always, and where several may hold, any with a chance above a half.
[[nodiscard]] std::vector<bool> decide(std::span<const double> chances, Classes kind);

/// `chances` and `truth` have a row for each example. Accuracy is the share of examples whose classes are all
/// decided rightly. The others are means, of one class against the rest, over the classes that some examples
/// have and some lack.
[[nodiscard]] Metrics measure_classes(std::span<const double> chances, const Matrix& truth, Classes kind);

/// The same for a model that gives every example the mean of the rows of `known`.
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
