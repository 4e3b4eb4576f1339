#include "chromawalk/core/graph/holdout.hpp"

#include <memory>
#include <utility>

#include "chromawalk/core/graph/possible_pairs.hpp"
#include "chromawalk/io/graph/edge_table.hpp"
#include "graph_commands.hpp"

namespace chromawalk::apps {
namespace {

struct HoldoutArguments {
    GraphOptions input;
    graph::HoldoutPlan plan;
    std::string scheme = "connected";
    std::string possible_pairs = "auto";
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

graph::PairSpace space_for_negatives(mpi::Job& job, const graph::Graph& graph,
                                     const HoldoutArguments& options) {
    const double wanted = options.plan.negatives * static_cast<double>(graph.typed_edge_count());
    if (wanted == 0) return graph::PairSpace(graph);
    const graph::PairRule rule = graph::pair_rule_called(options.possible_pairs);
    graph::PossiblePairs pairs = graph::possible_pairs(graph, rule, job.workers);
    graph::PairSpace all(graph);
    const bool are_too_few = static_cast<double>(pairs.space.size() - pairs.space.edges()) < wanted;
    if (rule == graph::PairRule::automatic && are_too_few && pairs.space.size() < all.size()) {
        job.log.warn(
            "too few possible pairs have no edge, so negatives are drawn from all pairs (lower --negatives)");
        return all;
    }
    job.log.info("negatives: {}", pairs.description);
    for (const std::string& warning : pairs.warnings) job.log.warn("{}", warning);
    return std::move(pairs.space);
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
    command
        .option("--possible-pairs", options->possible_pairs,
                "Draw those by node types, across the sides of a bipartite graph, or from all pairs")
        .one_of({graph::pair_rule_names.begin(), graph::pair_rule_names.end()});
    options->input.add_to(command);
    command.run([options](mpi::Job& job, const CommonOptions& common) {
        const graph::HoldoutPlan plan = plan_of(*options, common.seed);
        const graph::Graph graph = options->input.load(job);
        if (!job.cluster.is_root()) return;
        io::TableOutput table(common.output);
        const graph::PairSpace space = space_for_negatives(job, graph, *options);
        io::add_edge_header(table, graph.traits());
        table.row("holdout", "part", "label");
        for (unsigned index = 0; index < plan.holdouts; ++index) {
            const graph::Holdout holdout = graph::make_holdout(graph, space, plan, index);
            write_part(table, graph, holdout.train, holdout.train_negatives, index + 1, "train");
            write_part(table, graph, holdout.test, holdout.test_negatives, index + 1, "test");
        }
        table.commit();
    });
}

}  // namespace chromawalk::apps
