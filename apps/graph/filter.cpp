#include <memory>

#include "chromawalk/core/graph/derive.hpp"
#include "chromawalk/io/graph/remarks.hpp"
#include "chromawalk/mpi/graph/save.hpp"
#include "graph_commands.hpp"

namespace chromawalk::apps {
namespace {

struct FilterArguments {
    GraphOptions input;
    graph::Filter filter;
    std::string keep_nodes;
    std::string drop_nodes;
};

/// Sets the marks of the nodes that are in the list at `path`, or of those that are not, to false.
void exclude(mpi::Job& job, const graph::Graph& graph, const std::string& path, bool listed,
             std::vector<bool>& stays) {
    if (path.empty()) return;
    const graph::Names names = mpi::read_node_names(job, path, graph.names());
    std::uint64_t unknown = names.size();
    for (graph::Node node = 0; node < graph.nodes(); ++node) {
        const bool is_listed = names.find(graph.names()[node]) != graph::no_node;
        if (is_listed) --unknown;
        if (is_listed == listed) stays[node] = false;
    }
    if (unknown > 0)
        job.log.warn("{}: {} of its {} name(s) are not in the graph", path, unknown, names.size());
}

/// The command line that would repeat the filter.
std::string spelled_out(const FilterArguments& options) {
    const graph::Filter& filter = options.filter;
    std::string line =
        fmt::format("graph filter --min-degree {} --min-weight {}", filter.min_degree, filter.min_weight);
    if (filter.max_degree) line += fmt::format(" --max-degree {}", *filter.max_degree);
    if (filter.max_weight) line += fmt::format(" --max-weight {}", *filter.max_weight);
    if (filter.node_type) line += " --node-type " + *filter.node_type;
    if (filter.edge_type) line += " --edge-type " + *filter.edge_type;
    if (!options.keep_nodes.empty()) line += " --keep-nodes " + options.keep_nodes;
    if (!options.drop_nodes.empty()) line += " --drop-nodes " + options.drop_nodes;
    if (filter.drop_loops) line += " --drop-loops";
    if (filter.largest_component) line += " --largest-component";
    if (filter.drop_isolated) line += " --drop-isolated";
    return line;
}

/// A filter by edge type sees every typed edge, and leaves the merging of a pair's types until afterwards.
graph::Graph load_filtered(mpi::Job& job, const FilterArguments& options) {
    mpi::GraphSource source = options.input.source();
    if (options.filter.edge_type && source.parallel_edges == mpi::ParallelEdges::merge)
        source.parallel_edges = mpi::ParallelEdges::merge_later;
    const mpi::LoadedGraph loaded = mpi::load_graph(job, source, mpi::Partition::replicate);

    graph::Filter filter = options.filter;
    filter.combine = source.combine;
    filter.nodes.assign(loaded.graph.nodes(), true);
    exclude(job, loaded.graph, options.keep_nodes, false, filter.nodes);
    exclude(job, loaded.graph, options.drop_nodes, true, filter.nodes);
    graph::Graph result = graph::filtered(loaded.graph, filter, job.workers);
    if (loaded.awaits_merge) {
        result = graph::without_parallel_edges(result, source.combine, job.workers);
        io::report_dropped_typed_edges(source.path, result.rows().dropped_typed_edges, job.log);
    }
    return result;
}

}  // namespace

void add_graph_filter(Command parent) {
    const auto options = std::make_shared<FilterArguments>();
    graph::Filter& filter = options->filter;
    Command command =
        parent.command("filter", "Keep the nodes and edges that pass all given tests",
                       "chromawalk graph filter hits.m8 --min-weight 100 --largest-component -o strong.h5");
    command.option("--keep-nodes", options->keep_nodes, "Keep only the nodes in this list").called("FILE");
    command.option("--drop-nodes", options->drop_nodes, "Drop the nodes in this list").called("FILE");
    command.option("--node-type", filter.node_type, "Keep only nodes of this type");
    command.option("--min-degree", filter.min_degree, "Drop nodes of lower degree in the input");
    command.option("--max-degree", filter.max_degree, "Drop nodes of higher degree in the input");
    command.option("--min-weight", filter.min_weight, "Drop lighter edges");
    command.option("--max-weight", filter.max_weight, "Drop heavier edges");
    command.option("--edge-type", filter.edge_type, "Keep only edges of this type");
    command.flag("--drop-loops", filter.drop_loops, "Drop edges from a node to itself");
    command.flag("--largest-component", filter.largest_component, "Then keep only the largest component");
    command.flag("--drop-isolated", filter.drop_isolated, "Then drop nodes without edges");
    options->input.add_to(command);
    command.run([options](mpi::Job& job, const CommonOptions& common) {
        const graph::Graph result = load_filtered(job, *options);
        job.log.info("kept {} nodes and {} edges", io::show_count(result.nodes()),
                     io::show_count(result.typed_edge_count()));
        mpi::save_graph(job, result, common.output, options->input.origin(spelled_out(*options), common));
    });
}

}  // namespace chromawalk::apps
