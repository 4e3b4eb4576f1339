#include "chromawalk/io/learn/evaluation.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "chromawalk/io/system/log.hpp"
#include "chromawalk/io/table/table_output.hpp"

namespace chromawalk::io {
namespace {

using Json = nlohmann::ordered_json;
using learn::Comparison;
using learn::Metrics;

std::vector<Metrics> metrics_of(const Evaluation& evaluation, Metrics Comparison::*side) {
    std::vector<Metrics> all;
    for (const Comparison& holdout : evaluation.holdouts) all.push_back(holdout.*side);
    return all;
}

void add_rows(TableText& table, const std::string& task, std::string_view model,
              const std::vector<Metrics>& holdouts) {
    const auto add = [&](std::string_view holdout, const Metrics& metrics) {
        table << task << model << holdout;
        for (const auto& [name, value] : learn::metric_columns) table << metrics.*value;
        table.row();
    };
    for (std::size_t index = 0; index < holdouts.size(); ++index)
        add(std::to_string(index + 1), holdouts[index]);
    add("mean", learn::mean_of(holdouts));
    add("std", learn::deviation_of(holdouts));
}

Json json_of(const Metrics& metrics) {
    Json object;
    for (const auto& [name, value] : learn::metric_columns) {
        object[std::string(name)] = std::stod(fmt::format("{:.9g}", metrics.*value));
    }
    return object;
}

Json json_of(const std::vector<Metrics>& holdouts) {
    Json each = Json::array();
    for (const Metrics& metrics : holdouts) each.push_back(json_of(metrics));
    return {{"mean", json_of(learn::mean_of(holdouts))},
            {"std", json_of(learn::deviation_of(holdouts))},
            {"holdouts", each}};
}

Json json_of(const Evaluation& evaluation) {
    Json object{{"task", evaluation.task}};
    object.update(json_of(metrics_of(evaluation, &Comparison::model)));
    object["baseline"] = {{"model", evaluation.baseline}};
    object["baseline"].update(json_of(metrics_of(evaluation, &Comparison::baseline)));
    return object;
}

}  // namespace

std::string evaluations_as_tsv(std::span<const Evaluation> evaluations) {
    TableText table;
    table << "task"
          << "model"
          << "holdout";
    for (const auto& [name, value] : learn::metric_columns) table << name;
    table.row();
    for (const Evaluation& evaluation : evaluations) {
        add_rows(table, evaluation.task, "network", metrics_of(evaluation, &Comparison::model));
        add_rows(table, evaluation.task, evaluation.baseline, metrics_of(evaluation, &Comparison::baseline));
    }
    return table.take();
}

std::string evaluations_as_json(std::span<const Evaluation> evaluations) {
    Json object = json_of(evaluations.front());
    for (const Evaluation& evaluation : evaluations.subspan(1)) object[evaluation.task] = json_of(evaluation);
    return object.dump(2) + '\n';
}

std::string summary_of(const Evaluation& evaluation) {
    const Metrics model = learn::mean_of(metrics_of(evaluation, &Comparison::model));
    const Metrics baseline = learn::mean_of(metrics_of(evaluation, &Comparison::baseline));
    return fmt::format("{} over {}: AUPRC {:.4f}, accuracy {:.4f}; by {} alone: {:.4f}, {:.4f}",
                       evaluation.task, show_count(evaluation.holdouts.size(), "holdout"), model.auprc,
                       model.accuracy, evaluation.baseline, baseline.auprc, baseline.accuracy);
}

}  // namespace chromawalk::io
