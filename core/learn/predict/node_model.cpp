#include "chromawalk/core/learn/predict/node_model.hpp"

#include <algorithm>

namespace chromawalk::learn {

std::vector<double> predict_labels(const Matrix& inputs, const NodeLabels& labels,
                                   std::span<const std::uint32_t> train, std::span<const graph::Node> nodes,
                                   const NetworkPlan& plan, std::uint64_t seed, const Workers& workers) {
    Network network(inputs.columns(), labels.classes.size(), labels.kind(), plan, seed);
    const Batches batches(plan, train.size(), seed);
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
    const auto describe = [&](Range part, Matrix& input) {
        input = inputs.select(nodes.subspan(part.begin, part.size()));
    };
    return network.predict(nodes.size(), describe, workers);
}

Comparison test_labels(const Matrix& inputs, const NodeLabels& labels, const LabelSplit& split,
                       const NetworkPlan& plan, std::uint64_t seed, const Workers& workers) {
    std::vector<graph::Node> nodes;
    for (const std::uint32_t place : split.test) nodes.push_back(labels.nodes[place]);
    const std::vector<double> chances =
        predict_labels(inputs, labels, split.train, nodes, plan, seed, workers);
    const Matrix all = labels.truth();
    const Matrix truth = all.select(split.test);
    return {measure_classes(chances, truth, labels.kind()),
            measure_prior(all.select(split.train), truth, labels.kind())};
}

}  // namespace chromawalk::learn
