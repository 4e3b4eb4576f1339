#include <memory>

#include "chromawalk/core/graph/derive.hpp"
#include "chromawalk/core/graph/spanning.hpp"
#include "chromawalk/io/table/table_output.hpp"
#include "graph_commands.hpp"

namespace chromawalk::apps {

void add_graph_cover(Command parent) {
    const auto input = std::make_shared<GraphOptions>();
    Command command =
        parent.command("cover", "List nodes that touch every edge: at most twice the fewest possible",
                       "chromawalk graph cover edges.tsv");
    input->add_to(command);
    command.run([input](mpi::Job& job, const CommonOptions& common) {
        const graph::Graph graph = input->load(job);
        if (!job.cluster.is_root()) return;
        const graph::Undirected undirected(graph, job.workers);
        io::TableOutput table(common.output);
        table.row("node");
        for (const graph::Node node : graph::vertex_cover(*undirected)) table.row(graph.names()[node]);
        table.commit();
    });
}

}  // namespace chromawalk::apps
