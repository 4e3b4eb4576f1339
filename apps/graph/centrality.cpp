#include <memory>
#include <variant>

#include "chromawalk/core/graph/derive.hpp"
#include "chromawalk/core/graph/triangles.hpp"
#include "chromawalk/io/table/table_output.hpp"
#include "chromawalk/mpi/graph/analytics.hpp"
#include "graph_commands.hpp"

namespace chromawalk::apps {
namespace {

using Values = std::variant<std::vector<std::uint64_t>, std::vector<double>>;

Values measure(mpi::Job& job, const graph::Graph& graph, const std::string& name, graph::Length length) {
    if (name == "degree") return graph::degrees(graph);
    if (name == "betweenness") return mpi::betweenness(job, graph, length);
    if (name == "stress") return mpi::stress(job, graph, length);
    if (name == "closeness") return mpi::closeness(job, graph, length);
    if (name == "harmonic") return mpi::harmonic(job, graph, length);
    const graph::Undirected undirected(graph, job.workers);
    std::vector<std::uint64_t> triangles = mpi::triangles(job, *undirected);
    if (name == "triangles") return triangles;
    return graph::clustering(*undirected, triangles);
}

}  // namespace

void add_graph_centrality(Command parent) {
    struct Options {
        GraphOptions input;
        std::string measure;
        LengthOption lengths;
    };
    const auto options = std::make_shared<Options>();

    Command command = parent.command("centrality", "Give each node a measure of its place in the graph",
                                     "chromawalk graph centrality edges.tsv --measure betweenness");
    command.option("--measure", options->measure, "What to measure")
        .required()
        .one_of({"degree", "betweenness", "stress", "closeness", "harmonic", "clustering", "triangles"});
    options->lengths.add_to(command);
    options->input.add_to(command);
    command.run([options](mpi::Job& job, const CommonOptions& common) {
        std::optional<io::TableOutput> table;
        if (job.cluster.is_root()) table.emplace(common.output);
        const graph::Graph graph = options->input.load(job);
        Values values;
        job.stage(options->measure, [&] {
            values = measure(job, graph, options->measure, options->lengths.length(job, graph));
            return true;
        });
        if (!table) return;
        table->row("node", "value");
        for (graph::Node node = 0; node < graph.nodes(); ++node) {
            std::visit([&](const auto& column) { table->row(graph.names()[node], column[node]); }, values);
        }
        table->commit();
    });
}

}  // namespace chromawalk::apps
