#pragma once

#include <string>

#include "chromawalk/core/learn/predict/node_model.hpp"
#include "chromawalk/mpi/learn/prediction.hpp"

namespace chromawalk::mpi {

struct LabelRequest {
    PredictionRequest common;
    learn::NodePlan plan;
    std::string labels;
    std::string features;
};

/// Collective. All ranks train one embedding, which sees no label, and then share the holdouts. Predictions
/// are for the nodes without a label, from a model of all the others.
void predict_labels(Job& job, const graph::Graph& graph, const LabelRequest& request);

}  // namespace chromawalk::mpi
