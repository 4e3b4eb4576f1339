#include "learn_options.hpp"

#include <algorithm>
#include <sstream>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "chromawalk/io/text/compressor.hpp"

namespace chromawalk::apps {
namespace {

std::string feature_choices() {
    return fmt::format("{}", fmt::join(learn::edge_feature_names, ", "));
}

}  // namespace

void EmbeddingOptions::add_to(Command& command) {
    learn::EmbeddingPlan& plan = recipe_.plan;
    command.option("--model", model_, "What the vectors are trained to do")
        .one_of({learn::model_names.begin(), learn::model_names.end()});
    command.option("--dimensions", plan.dimensions, "Numbers in a vector").between(1, 1U << 14);
    command.option("--window", plan.window, "Nodes on either side that make a context").between(1, 1000);
    command.option("--negatives", plan.negatives, "Nodes drawn by degree against each window")
        .between(1, 1000);
    command.option("--epochs", plan.epochs, "At most; each takes fresh walks from every node")
        .between(1, 1e6);
    command
        .option("--learning-rate", plan.learning_rate,
                "At the start (default: 0.025 for skipgram, else 0.05)")
        .between(1e-9, 1e9);
    command.option("--patience", plan.patience, "Stop after this many epochs without a gain; 0: never");
    command.option("--min-gain", plan.min_gain, "The share by which the loss must fall to count")
        .between(0, 1);
    command
        .option("--cache", recipe_.cache, "Keep embeddings here, and reuse those of equal graph and options")
        .called("DIR");
    walks_.add_to(command);
}

mpi::EmbeddingRecipe EmbeddingOptions::recipe(const CommonOptions& common) const {
    mpi::EmbeddingRecipe recipe = recipe_;
    recipe.plan.model =
        static_cast<learn::Model>(std::ranges::find(learn::model_names, model_) - learn::model_names.begin());
    recipe.plan.walks = walks_.plan(common);
    if (recipe.plan.walks.length < 2)
        throw Error(Status::bad_usage, "an embedding needs walks of --length 2 or more");
    return recipe;
}

void PredictionOptions::add_to(Command& command, learn::NetworkPlan& network) {
    command.option("--holdouts", holdouts_,
                   "Random splits to test on (default: 3, or 0 if predictions take the output)");
    command.option("--test-fraction", request_.test_fraction, "The share that is held out")
        .between(1e-6, 0.99);
    command.flag("--json", request_.json, "Write the figures as JSON");
    command.option("--predictions", request_.predictions, "Write the predictions here, beside the figures")
        .called("FILE");
    command.option("--embedding", request_.embedding, "Use these vectors instead of training some")
        .called("FILE");
    command
        .option("--hidden", request_.hidden,
                "Units of the network's hidden layer, or 0 (default: by task and data)")
        .between(0, 1U << 14);
    command
        .option("--dropout", request_.dropout,
                "The share of its inputs that an example loses (default: 0.5, or 0.8 for few labels)")
        .between(0, 0.99);
    command.option("--network-rate", network.rate, "Its learning rate at the start").between(1e-9, 1e9);
    command.option("--network-epochs", network.epochs, "Its passes over the examples").between(1, 1e6);
    embedding_.add_to(command);
}

mpi::PredictionRequest PredictionOptions::request(const CommonOptions& common, bool asked) const {
    mpi::PredictionRequest request = request_;
    request.recipe = embedding_.recipe(common);
    request.output = common.output;
    if (request.output == "-") request.output.clear();
    if (request.predictions == "-") request.predictions->clear();
    if (!request.predictions && (asked || holdouts_ == 0U)) request.predictions = request.output;
    const bool take_output = request.predictions == request.output;
    request.holdouts = holdouts_.value_or(take_output ? 0 : request.holdouts);
    if (request.holdouts == 0 && !take_output && !request.output.empty()) {
        throw Error(Status::bad_usage,
                    "with --holdouts 0 there are no figures for -o (leave out one of them)");
    }
    request.json =
        request.json || (!take_output && io::without_compression_ending(request.output).ends_with(".json"));
    if (request.json && (take_output || request.holdouts == 0)) {
        throw Error(Status::bad_usage,
                    "--json gives the figures of holdouts (ask for some, and send the predictions to "
                    "--predictions FILE)");
    }
    return request;
}

void add_edge_features(Command& command, std::string& list) {
    command
        .option("--edge-features", list, fmt::format("One or more, with commas, of: {}", feature_choices()))
        .called("LIST");
}

learn::EdgeFeatures parse_edge_features(const std::string& list) {
    learn::EdgeFeatures features;
    std::istringstream names(list + ',');
    for (std::string name; std::getline(names >> std::ws, name, ',');) {
        const auto found = std::ranges::find(learn::edge_feature_names, name);
        if (found == learn::edge_feature_names.end()) {
            throw Error(Status::bad_usage,
                        fmt::format("--edge-features: '{}' is not one of {}", name, feature_choices()));
        }
        features.push_back(static_cast<learn::EdgeFeature>(found - learn::edge_feature_names.begin()));
    }
    return features;
}

}  // namespace chromawalk::apps
