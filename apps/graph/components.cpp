#include "chromawalk/core/graph/components.hpp"

#include <memory>

#include "chromawalk/io/table/table_output.hpp"
#include "graph_commands.hpp"

namespace chromawalk::apps {

void add_graph_components(Command parent) {
    struct Options {
        GraphOptions input;
        bool strong = false;
    };
    const auto options = std::make_shared<Options>();

    Command command = parent.command("components", "Give each node its component, the largest first",
                                     "chromawalk graph components edges.tsv --directed --strong");
    command.flag("--strong", options->strong, "Join only nodes that reach each other along directed edges");
    options->input.add_to(command);
    command.run([options](mpi::Job& job, const CommonOptions& common) {
        const graph::Graph graph = options->input.load(job);
        if (!job.cluster.is_root()) return;
        if (options->strong && !graph.directed()) job.log.warn("--strong changes nothing without --directed");
        const graph::Components components =
            options->strong ? graph::strong_components(graph) : graph::connected_components(graph);
        io::TableOutput table(common.output);
        table.row("node", "component", "size");
        for (graph::Node node = 0; node < graph.nodes(); ++node) {
            const graph::Node component = components.of_node[node];
            table.row(graph.names()[node], component + 1, components.sizes[component]);
        }
        table.commit();
    });
}

}  // namespace chromawalk::apps
