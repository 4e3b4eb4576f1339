#include "chromawalk/core/graph/holdout.hpp"

#include <memory>

#include "chromawalk/io/graph/edge_table.hpp"
#include "graph_commands.hpp"

namespace chromawalk::apps {
namespace {

struct HoldoutArguments {
    GraphOptions input;
    graph::HoldoutPlan plan;
    std::string scheme = "connected";
    std::optional<unsigned> holdouts;
};

graph::HoldoutPlan plan_of(const HoldoutArguments& options, std::uint64_t seed) {
    using enum graph::HoldoutPlan::Scheme;
    constexpr unsigned usual_folds = 5;
    graph::HoldoutPlan plan = options.plan;
    plan.scheme = options.scheme == "connected" ? connected : options.scheme == "random" ? random : folds;
    plan.holdouts = options.holdouts.value_or(plan.scheme == folds ? usual_folds : 1);
    plan.seed = seed;
    if (plan.scheme == folds && plan.holdouts < 2)
        throw Error(Status::bad_usage, "--scheme kfold needs --holdouts 2 or more");
    return plan;
}

void write_part(io::TableOutput& table, const graph::Graph& graph, const graph::EdgeList& edges,
                std::span<const graph::Edge> negatives, unsigned holdout, std::string_view part) {
    for (std::size_t index = 0; index < edges.size(); ++index) {
        io::add_edge(table, graph, edges, index);
        table.row(holdout, part, 1U);
    }
    for (const graph::Edge pair : negatives) {
        table << graph.names()[pair.source] << graph.names()[pair.target];
        if (graph.weighted()) table << 0U;
        if (graph.traits().typed) table << "";
        table.row(holdout, part, 0U);
    }
}

}  // namespace

void add_graph_holdout(Command parent) {
    const auto options = std::make_shared<HoldoutArguments>();
    Command command =
        parent.command("holdout", "Split the edges for training and testing, with negative edges",
                       "chromawalk graph holdout edges.tsv --holdouts 10 -o splits.tsv.gz");
    command
        .option("--scheme", options->scheme,
                "Random splits that keep components whole, any random splits, or folds")
        .one_of({"connected", "random", "kfold"});
    command.option("--holdouts", options->holdouts, "How many splits (default: 1, or 5 folds)").at_least(1);
    command
        .option("--test-fraction", options->plan.test_fraction,
                "The share of edges to test on, except in folds")
        .between(0, 1);
    command.flag("--stratify", options->plan.stratified, "Split each edge type in the same proportion");
    command.option("--negatives", options->plan.negatives, "Pairs without an edge to draw, per edge")
        .at_least(0);
    options->input.add_to(command);
    command.run([options](mpi::Job& job, const CommonOptions& common) {
        const graph::HoldoutPlan plan = plan_of(*options, common.seed);
        const graph::Graph graph = options->input.load(job);
        if (!job.cluster.is_root()) return;
        io::TableOutput table(common.output);
        io::add_edge_header(table, graph.traits());
        table.row("holdout", "part", "label");
        for (unsigned index = 0; index < plan.holdouts; ++index) {
            const graph::Holdout holdout = graph::make_holdout(graph, plan, index);
            write_part(table, graph, holdout.train, holdout.train_negatives, index + 1, "train");
            write_part(table, graph, holdout.test, holdout.test_negatives, index + 1, "test");
        }
        table.commit();
    });
}

}  // namespace chromawalk::apps
