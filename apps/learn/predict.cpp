#include <memory>

#include "../commands.hpp"
#include "../graph/graph_options.hpp"
#include "chromawalk/mpi/learn/predict_edges.hpp"
#include "chromawalk/mpi/learn/predict_labels.hpp"
#include "learn_options.hpp"

namespace chromawalk::apps {
namespace {

struct EdgeOptions {
    GraphOptions input;
    PredictionOptions prediction;
    mpi::EdgeRequest request;
    std::optional<std::uint64_t> top;
    std::string features = "concatenate,hadamard";
    std::string non_edges = "uniform";
    std::string possible_pairs = "auto";
    std::string scheme = "connected";
};

mpi::EdgeRequest request_of(const EdgeOptions& options, const CommonOptions& common) {
    mpi::EdgeRequest request = options.request;
    const bool asked = options.top || !request.pairs.empty();
    request.common = options.prediction.request(common, asked);
    if (request.common.predictions && !asked)
        throw Error(Status::bad_usage, "say what to predict, with --top N or --pairs FILE");
    if (request.hops && !options.top) throw Error(Status::bad_usage, "--within limits the search of --top N");
    request.plan.network.hidden = request.common.hidden.value_or(request.plan.network.hidden);
    request.plan.network.dropout = request.common.dropout.value_or(request.plan.network.dropout);
    request.top = options.top.value_or(0);
    request.connected = options.scheme == "connected";
    request.pair_rule = graph::pair_rule_called(options.possible_pairs);
    request.plan.features = parse_edge_features(options.features);
    request.plan.negatives =
        options.non_edges == "uniform" ? learn::Negatives::uniform : learn::Negatives::degree;
    return request;
}

void add_edges(Command parent) {
    const auto options = std::make_shared<EdgeOptions>();
    Command command =
        parent.command("edges", "Measure how well edges and their types are predicted, or predict new ones",
                       "chromawalk predict edges edges.tsv --top 100 --predictions new.tsv");
    mpi::EdgeRequest& request = options->request;
    const Option top =
        command.option("--top", options->top, "Predict the best pairs that have no edge").at_least(1);
    command.option("--within", request.hops, "For --top, look only at pairs this many hops apart or fewer")
        .at_least(2);
    command.option("--pairs", request.pairs, "Score these pairs instead").called("FILE").excludes(top);
    add_edge_features(command, options->features);
    command
        .option("--non-edges", options->non_edges,
                "Draw negative pairs evenly, or with the degrees of the edges")
        .one_of({"uniform", "degree"});
    command
        .option("--possible-pairs", options->possible_pairs,
                "The pairs that could be edges: by node types, across two sides, or all")
        .one_of({graph::pair_rule_names.begin(), graph::pair_rule_names.end()});
    command.option("--scheme", options->scheme, "Holdouts that keep components whole, or any")
        .one_of({"connected", "random"});
    options->prediction.add_to(command, request.plan.network);
    options->input.add_to(command);
    command.run([options](mpi::Job& job, const CommonOptions& common) {
        const mpi::EdgeRequest checked = request_of(*options, common);
        mpi::predict_edges(job, options->input.load(job), checked);
    });
}

void add_labels(Command parent) {
    struct Options {
        GraphOptions input;
        PredictionOptions prediction;
        mpi::LabelRequest request;
    };
    const auto options = std::make_shared<Options>();
    Command command =
        parent.command("labels", "Measure how well node labels are predicted, and label the other nodes",
                       "chromawalk predict labels edges.tsv --labels known.tsv --predictions new.tsv");
    mpi::LabelRequest& request = options->request;
    command.option("--labels", request.labels, "A table of nodes and their labels").called("FILE").required();
    command.option("--features", request.features, "A table of nodes and numbers").called("FILE");
    command.option("--hops", request.plan.hops, "How often a node's inputs are averaged with its neighbours'")
        .between(0, 100);
    options->prediction.add_to(command, request.plan.network);
    options->input.add_to(command);
    command.run([options](mpi::Job& job, const CommonOptions& common) {
        options->request.common = options->prediction.request(common, false);
        mpi::predict_labels(job, options->input.load(job), options->request);
    });
}

}  // namespace

void add_predict(Command parent) {
    const Command group = parent.group("predict", "Predict edges or node labels from an embedding");
    add_edges(group);
    add_labels(group);
}

}  // namespace chromawalk::apps
