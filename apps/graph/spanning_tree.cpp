#include <memory>

#include "chromawalk/core/graph/spanning.hpp"
#include "chromawalk/mpi/graph/save.hpp"
#include "graph_commands.hpp"

namespace chromawalk::apps {

void add_graph_spanning_tree(Command parent) {
    struct Options {
        GraphOptions input;
        std::string kind = "minimum";
    };
    const auto options = std::make_shared<Options>();

    Command command = parent.command("spanning-tree", "Keep one tree of edges for each component",
                                     "chromawalk graph spanning-tree hits.m8 --kind maximum -o backbone.tsv");
    command.option("--kind", options->kind, "The least total weight, the greatest, or any")
        .one_of({"minimum", "maximum", "random"});
    options->input.add_to(command);
    command.run([options](mpi::Job& job, const CommonOptions& common) {
        const graph::Forest kind = options->kind == "minimum"   ? graph::Forest::minimum
                                   : options->kind == "maximum" ? graph::Forest::maximum
                                                                : graph::Forest::random;
        const graph::Graph graph = options->input.load(job);
        const graph::EdgeList edges = graph.typed_edge_list();
        const std::vector<bool> chosen = graph::spanning_forest(graph.nodes(), edges, kind, common.seed);
        const graph::Graph forest =
            graph::make_graph(graph.labels(), edges.where([&](auto i) { return chosen[i]; }), graph.traits());
        mpi::save_graph(job, forest, common.output,
                        options->input.origin("graph spanning-tree --kind " + options->kind, common));
    });
}

}  // namespace chromawalk::apps
