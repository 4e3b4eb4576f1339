#include <memory>

#include "chromawalk/mpi/graph/save.hpp"
#include "graph_commands.hpp"

namespace chromawalk::apps {

void add_graph_convert(Command parent) {
    const auto input = std::make_shared<GraphOptions>();
    Command command = parent.command("convert", "Store a graph as .h5, or write it as a clean edge list",
                                     "chromawalk graph convert hits.m8.gz -o hits.h5");
    input->add_to(command);
    command.run([input](mpi::Job& job, const CommonOptions& common) {
        const auto partition =
            common.output.ends_with(".h5") ? mpi::Partition::shard : mpi::Partition::replicate;
        const mpi::LoadedGraph loaded = mpi::load_graph(job, input->source(), partition);
        mpi::save_graph(job, loaded.graph, common.output, input->origin("graph convert", common));
    });
}

}  // namespace chromawalk::apps
