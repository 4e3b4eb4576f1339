#pragma once

#include <span>

#include "chromawalk/core/learn/predict/edge_model.hpp"
#include "chromawalk/core/learn/predict/node_model.hpp"
#include "chromawalk/core/learn/predict/type_model.hpp"
#include "chromawalk/io/learn/inputs.hpp"
#include "chromawalk/io/table/table_output.hpp"

namespace chromawalk::io {

/// Scores `pairs` and writes a row for each, with its likeliest type if there is a model of `types`.
void write_pair_scores(TableOutput& table, const graph::Graph& graph, const graph::PairSpace& space,
                       std::span<const NamedPair> pairs, const learn::EdgeModel& existence,
                       const learn::TypeModel* types, const Workers& workers);

/// A row for each label that the model gives each of `nodes`, the likeliest first.
void write_label_predictions(TableOutput& table, const graph::Names& names,
                             std::span<const graph::Node> nodes, const learn::NodeLabels& labels,
                             const learn::NodeModel& model);

}  // namespace chromawalk::io
