#include <memory>

#include "chromawalk/io/table/table_output.hpp"
#include "graph_commands.hpp"

namespace chromawalk::apps {
namespace {

graph::Node find_node(const graph::Graph& graph, const std::string& name, const std::string& path) {
    const graph::Node node = graph.names().find(name);
    if (node == graph::no_node)
        throw Error("{}: no node is called '{}' (names are case-sensitive)", path, name);
    return node;
}

}  // namespace

void add_graph_paths(Command parent) {
    struct Options {
        GraphOptions input;
        std::string source;
        std::optional<std::string> target;
        bool depth_first = false;
        LengthOption lengths;
    };
    const auto options = std::make_shared<Options>();

    Command command = parent.command("paths", "List the nodes that one node reaches, or the way to another",
                                     "chromawalk graph paths edges.tsv --source TP53 --target BRCA1");
    command.option("--source,--from", options->source, "Where to start").required().called("NODE");
    command.option("--target,--to", options->target, "List only the path to this node").called("NODE");
    const Option lengths = options->lengths.add_to(command);
    command.flag("--depth-first", options->depth_first, "Search depth first, not nearest first")
        .excludes(lengths);
    options->input.add_to(command);
    command.run([options](mpi::Job& job, const CommonOptions& common) {
        const graph::Graph graph = options->input.load(job);
        if (!job.cluster.is_root()) return;
        const std::string path = options->input.source().path;
        const graph::Node source = find_node(graph, options->source, path);
        std::vector<graph::Visit> visits =
            options->depth_first ? graph::depth_first(graph, source)
                                 : graph::nearest_first(graph, source, options->lengths.length(job, graph));
        if (options->target) visits = graph::path_to(visits, find_node(graph, *options->target, path));
        if (visits.empty())
            job.log.warn("no path leads from '{}' to '{}'", options->source, *options->target);
        io::TableOutput table(common.output);
        table.row("node", "distance", "parent");
        for (const auto& [node, parent_node, distance] : visits) {
            table.row(graph.names()[node], distance,
                      parent_node == graph::no_node ? "" : graph.names()[parent_node]);
        }
        table.commit();
    });
}

}  // namespace chromawalk::apps
