#include "chromawalk/core/learn/predict/node_model.hpp"

#include <algorithm>

#include "chromawalk/core/learn/predict/propagation.hpp"

namespace chromawalk::learn {
namespace {

Network train_network(const LabelTask& task, std::span<const std::uint32_t> train, std::uint64_t seed,
                      const Workers& workers) {
    const Matrix& inputs = task.inputs;
    const NodeLabels& labels = task.labels;
    Network network(inputs.columns(), labels.classes.size(), labels.kind(), task.plan.network, seed);
    const Batches batches(task.plan.network, train.size(), seed);
    std::vector<Network::Pass> passes(batches.slices());
    for (std::uint64_t index = 0; index < batches.steps(); ++index) {
        workers.for_each(passes.size(), [&](std::size_t slice, unsigned) {
            Network::Pass& pass = passes[slice];
            Random random = batches.random(index, slice);
            pass.input.reshape(slice_size, inputs.columns());
            pass.truth.reset(slice_size, network.classes());
            for (std::size_t row = 0; row < slice_size; ++row) {
                const std::uint32_t place = train[random.below(train.size())];
                std::copy_n(inputs.blocks(labels.nodes[place]), inputs.width(), pass.input.blocks(row));
                for (const std::uint32_t label : labels.of_nodes[place]) pass.truth[row][label] = 1;
            }
            network.backpropagate(pass, random, false);
        });
        network.apply_gradients(passes, batches.step(index));
    }
    return network;
}

/// A row for every node: the labels of those at the places `train`, and a network's chances for the others.
Matrix known_and_predicted(const LabelTask& task, std::span<const std::uint32_t> train, std::uint64_t seed,
                           const Workers& workers) {
    const Matrix& inputs = task.inputs;
    const auto describe = [&](Range part, Matrix& input) {
        input.reshape(part.size(), inputs.columns());
        std::copy_n(inputs.blocks(part.begin), part.size() * inputs.width(), input.blocks(0));
    };
    const std::vector<double> predicted =
        train_network(task, train, seed, workers).predict(inputs.rows(), describe, workers);
    Matrix chances(inputs.rows(), task.labels.classes.size());
    auto next = predicted.begin();
    for (std::size_t row = 0; row < chances.rows(); ++row) {
        for (float& chance : chances[row]) chance = static_cast<float>(*next++);
    }
    for (const std::uint32_t place : train) {
        const std::span<float> row = chances[task.labels.nodes[place]];
        std::ranges::fill(row, 0);
        for (const std::uint32_t label : task.labels.of_nodes[place]) row[label] = 1;
    }
    return chances;
}

void append_rows(const Matrix& matrix, std::span<const graph::Node> nodes, std::vector<double>& values) {
    for (const graph::Node node : nodes)
        values.insert(values.end(), matrix[node].begin(), matrix[node].end());
}

}  // namespace

NodeModel::NodeModel(const LabelTask& task, std::span<const std::uint32_t> train, std::uint64_t seed,
                     const Workers& workers) {
    if (task.plan.hops > 0 || task.labels.kind() == Classes::any_of)
        cross_validate(task, train, seed, workers);
    chances_ = propagated(task.graph, known_and_predicted(task, train, seed, workers), restart_, workers);
}

void NodeModel::cross_validate(const LabelTask& task, std::span<const std::uint32_t> train,
                               std::uint64_t seed, const Workers& workers) {
    const std::vector<double> restarts = task.plan.hops > 0 ? std::vector{1., 0.5, 0.2} : std::vector{1.};
    std::vector<std::vector<double>> out_of_fold(restarts.size());
    std::vector<std::uint32_t> tested;
    for (const LabelSplit& fold : folds_of(train, seed)) {
        const Matrix start = known_and_predicted(task, fold.train, seed, workers);
        const std::vector<graph::Node> nodes = task.labels.nodes_at(fold.test);
        for (std::size_t i = 0; i < restarts.size(); ++i)
            append_rows(propagated(task.graph, start, restarts[i], workers), nodes, out_of_fold[i]);
        tested.insert(tested.end(), fold.test.begin(), fold.test.end());
    }
    const Matrix truth = task.labels.truth(tested);
    double best = 0;
    for (std::size_t i = 0; i < restarts.size(); ++i) {
        const Threshold threshold = choose_threshold(out_of_fold[i], truth, task.labels.kind());
        if (threshold.micro_f1 <= best) continue;
        best = threshold.micro_f1;
        restart_ = restarts[i];
        threshold_ = threshold.value;
    }
}

std::vector<double> NodeModel::chances(std::span<const graph::Node> nodes) const {
    std::vector<double> values;
    append_rows(chances_, nodes, values);
    return values;
}

Comparison test_labels(const NodeModel& model, const NodeLabels& labels, const LabelSplit& split) {
    const Matrix truth = labels.truth(split.test);
    return {measure_classes(model.chances(labels.nodes_at(split.test)), truth, model.threshold()),
            measure_prior(labels.truth(split.train), truth, labels.kind())};
}

}  // namespace chromawalk::learn
