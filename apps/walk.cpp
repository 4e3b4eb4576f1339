#include <memory>
#include <optional>

#include "chromawalk/mpi/walk/walks.hpp"
#include "commands.hpp"
#include "graph/graph_options.hpp"

namespace chromawalk::apps {
namespace {

struct WalkOptions {
    GraphOptions input;
    walk::Plan plan;
    std::optional<unsigned> max_neighbours;
    std::string partition = "auto";
    bool oriented = false;

    /// The options that decide which walks are taken.
    [[nodiscard]] std::string spelled() const {
        return fmt::format("walk --length {} --walks-per-node {} -p {} -q {}{}{}", plan.length,
                           plan.walks_per_node, plan.p, plan.q,
                           max_neighbours ? fmt::format(" --max-neighbours {}", *max_neighbours) : "",
                           oriented ? " --oriented" : "");
    }
};

void run_walk(mpi::Job& job, const WalkOptions& options, const CommonOptions& common) {
    walk::Plan plan = options.plan;
    plan.seed = common.seed;
    plan.max_neighbours = options.max_neighbours.value_or(plan.max_neighbours);
    mpi::GraphSource source = options.input.source();
    source.syntax.oriented = options.oriented;
    const mpi::Partition partition = options.partition == "shard"       ? mpi::Partition::shard
                                     : options.partition == "replicate" ? mpi::Partition::replicate
                                                                        : mpi::Partition::by_memory;
    mpi::write_walks(job, mpi::load_graph(job, source, partition), plan, common.output,
                     options.input.origin(options.spelled(), common));
}

}  // namespace

void add_walk(Command parent) {
    using walk::Plan;
    const auto options = std::make_shared<WalkOptions>();
    Command command =
        parent.command("walk", "Take node2vec walks from every node, as text or as a matrix in .h5",
                       "chromawalk walk edges.tsv --walks-per-node 10 -p 2 -q 0.5 -o walks.h5");
    Plan& plan = options->plan;
    command.option("--length", plan.length, "Nodes in a walk; fewer at a dead end")
        .between(1, Plan::max_length);
    command.option("--walks-per-node", plan.walks_per_node, "Walks that start at each node").at_least(1);
    command.option("-p", plan.p, "A step back weighs 1/p").between(1 / Plan::max_bias, Plan::max_bias);
    command.option("-q", plan.q, "A step to a node not adjacent to the previous one weighs 1/q")
        .between(1 / Plan::max_bias, Plan::max_bias);
    command
        .option("--max-neighbours", options->max_neighbours,
                "Approximate: choose among a sample of this many")
        .at_least(1);
    command
        .option("--partition", options->partition, "Give every rank the whole graph, or a range of its nodes")
        .one_of({"auto", "replicate", "shard"});
    command.flag("--oriented", options->oriented,
                 "Respect the strands of GFA or PAF: nodes are NAME+ and NAME-");
    options->input.add_to(command);
    command.run([options](mpi::Job& job, const CommonOptions& common) { run_walk(job, *options, common); });
}

}  // namespace chromawalk::apps
