#pragma once

#include <span>
#include <string>
#include <vector>

#include "chromawalk/core/learn/predict/metrics.hpp"

namespace chromawalk::io {

/// How a model and its baseline did on one task, in each holdout.
struct Evaluation {
    std::string task;
    std::string baseline;
    std::vector<learn::Comparison> holdouts;
};

/// For each task and model, a row for each holdout, for the mean and for the standard deviation.
[[nodiscard]] std::string evaluations_as_tsv(std::span<const Evaluation> evaluations);

/// The first task is at the top level; each other is an object under its name.
[[nodiscard]] std::string evaluations_as_json(std::span<const Evaluation> evaluations);

/// One line for the log.
[[nodiscard]] std::string summary_of(const Evaluation& evaluation);

}  // namespace chromawalk::io
