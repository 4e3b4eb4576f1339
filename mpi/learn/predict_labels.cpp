#include "chromawalk/mpi/learn/predict_labels.hpp"

#include <algorithm>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "chromawalk/core/graph/derive.hpp"
#include "chromawalk/core/learn/predict/node_inputs.hpp"
#include "chromawalk/io/learn/predictions.hpp"
#include "chromawalk/mpi/learn/from_root.hpp"

namespace chromawalk::mpi {
namespace {

using learn::Matrix;
using learn::NodeLabels;

void check_classes(const NodeLabels& labels, const std::string& path, io::Log& log) {
    if (labels.classes.size() == 1) {
        throw Error(
            "{}: every node has the label '{}', so there is nothing to tell apart (label some others too)",
            path, labels.classes[0]);
    }
    const std::vector<std::uint64_t> sizes = labels.class_sizes();
    const std::uint64_t lone = std::ranges::count(sizes, 1);
    if (lone > 0) {
        log.warn("{}: the class '{}' has one member, so it is trained on but never tested{}", path,
                 labels.classes[static_cast<std::uint32_t>(std::ranges::find(sizes, 1) - sizes.begin())],
                 lone > 1 ? fmt::format(" ({} such classes in all)", io::show_count(lone)) : "");
    }
    log.info("{} with {} each, in {} classes from '{}' to '{}'", io::show_count(labels.nodes.size(), "node"),
             labels.kind() == learn::Classes::one_of ? "one label" : "one or more labels",
             io::show_count(sizes.size()), labels.classes[0], labels.classes[labels.classes.size() - 1]);
}

Matrix inputs_of(Job& job, const graph::Graph& graph, const graph::Graph& undirected,
                 const LabelRequest& request) {
    const PredictionRequest& common = request.common;
    Matrix features;
    if (!request.features.empty())
        features = load_vectors(job, graph.names(), request.features, io::Missing::use_mean);
    std::optional<Matrix> ready = load_ready_embedding(
        job, graph.names(), common,
        "the test nodes' labels or edges; if it was made from labels, every figure is inflated");
    Matrix embedding = ready ? std::move(*ready) : embed(job, TrainingScope::all_ranks, graph, common.recipe);
    return learn::node_inputs(undirected, std::move(embedding), std::move(features), request.plan.hops,
                              job.workers);
}

learn::NodeModel train_node_model(Job& job, const learn::LabelTask& task,
                                  std::span<const std::uint32_t> train, std::uint64_t seed) {
    learn::NodeModel model(task, train, seed, job.workers);
    if (model.restart() < 1)
        job.log.info("cross-validation: labels are propagated, with restart {}", model.restart());
    if (model.threshold() != learn::likeliest_only)
        job.log.info("cross-validation: further labels need a score above {:.4g}", model.threshold());
    return model;
}

std::vector<graph::Node> unlabelled(const graph::Graph& graph, const NodeLabels& labels) {
    std::vector<graph::Node> nodes;
    for (graph::Node node = 0; node < graph.nodes(); ++node) {
        if (!std::ranges::binary_search(labels.nodes, node)) nodes.push_back(node);
    }
    return nodes;
}

}  // namespace

void predict_labels(Job& job, const graph::Graph& graph, const LabelRequest& request) {
    const PredictionRequest& common = request.common;
    PredictionOutputs outputs(job, common);
    const NodeLabels labels = load_labels(job, graph.names(), request.labels);
    check_classes(labels, request.labels, job.log);
    const graph::Undirected undirected(graph, job.workers);
    const Matrix inputs = inputs_of(job, graph, *undirected, request);
    learn::LabelTask task{*undirected, inputs, labels, request.plan};
    task.plan.network.hidden =
        common.hidden.value_or(learn::usual_hidden_units(labels.nodes.size(), inputs.columns()));
    task.plan.network.dropout =
        common.dropout.value_or(learn::usual_dropout(labels.nodes.size(), inputs.columns()));

    const auto test = [&](unsigned index) {
        const std::uint64_t seed = mix(index, common.seed());
        const learn::LabelSplit split = learn::split_labels(labels, common.test_fraction, seed);
        return std::vector{learn::test_labels(train_node_model(job, task, split.train, seed), labels, split)};
    };
    if (common.holdouts > 0)
        outputs.write({{"labels", "prior", test_holdouts(job, common.holdouts, 1, test)[0]}});

    const std::vector<graph::Node> nodes = unlabelled(graph, labels);
    if (!outputs.predictions) {
        if (!nodes.empty())
            job.log.info("--predictions FILE would label the other {}", io::show_count(nodes.size(), "node"));
        return;
    }
    if (nodes.empty()) job.log.warn("every node has a label, so there is none to predict");
    std::vector<std::uint32_t> all(labels.nodes.size());
    std::iota(all.begin(), all.end(), 0);
    io::write_label_predictions(*outputs.predictions, graph.names(), nodes, labels,
                                train_node_model(job, task, all, common.seed()));
    outputs.predictions->commit();
}

}  // namespace chromawalk::mpi
