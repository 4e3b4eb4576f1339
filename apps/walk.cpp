#include <memory>

#include "chromawalk/mpi/walk/walks.hpp"
#include "commands.hpp"
#include "graph/graph_options.hpp"
#include "graph/walk_options.hpp"

namespace chromawalk::apps {
namespace {

struct WalkArguments {
    GraphOptions input;
    WalkOptions walks;
    std::string partition = "auto";
    bool oriented = false;
};

void run_walk(mpi::Job& job, const WalkArguments& options, const CommonOptions& common) {
    const walk::Plan plan = options.walks.plan(common);
    mpi::GraphSource source = options.input.source();
    source.syntax.oriented = options.oriented;
    const mpi::Partition partition = options.partition == "shard"       ? mpi::Partition::shard
                                     : options.partition == "replicate" ? mpi::Partition::replicate
                                                                        : mpi::Partition::by_memory;
    const std::string step =
        fmt::format("walk {}{}", walk::spell_options(plan), options.oriented ? " --oriented" : "");
    mpi::write_walks(job, mpi::load_graph(job, source, partition), plan, common.output,
                     options.input.origin(step, common));
}

}  // namespace

void add_walk(Command parent) {
    const auto options = std::make_shared<WalkArguments>();
    Command command =
        parent.command("walk", "Take node2vec walks from every node, as text or as a matrix in .h5",
                       "chromawalk walk edges.tsv --walks-per-node 10 -p 2 -q 0.5 -o walks.h5");
    options->walks.add_to(command);
    command.take_report();
    command
        .option("--partition", options->partition, "Give every rank the whole graph, or a range of its nodes")
        .one_of({"auto", "replicate", "shard"});
    command.flag("--oriented", options->oriented,
                 "Respect the strands of GFA or PAF: nodes are NAME+ and NAME-");
    options->input.add_to(command);
    command.run([options](mpi::Job& job, const CommonOptions& common) { run_walk(job, *options, common); });
}

}  // namespace chromawalk::apps
