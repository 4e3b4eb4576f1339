#include <memory>

#include "../commands.hpp"
#include "../graph/graph_options.hpp"
#include "chromawalk/io/learn/embedding_cache.hpp"
#include "chromawalk/io/learn/embedding_output.hpp"
#include "learn_options.hpp"

namespace chromawalk::apps {

void add_embed(Command parent) {
    struct Options {
        GraphOptions input;
        EmbeddingOptions embedding;
    };
    const auto options = std::make_shared<Options>();

    Command command = parent.command("embed", "Train a vector for each node, as word2vec text, .h5 or .npy",
                                     "chromawalk embed edges.tsv -p 2 -q 0.5 -o nodes.txt");
    options->embedding.add_to(command);
    options->input.add_to(command);
    command.run([options](mpi::Job& job, const CommonOptions& common) {
        const mpi::EmbeddingRecipe recipe = options->embedding.recipe(common);
        std::optional<io::EmbeddingOutput> output;
        if (job.cluster.is_root()) output.emplace(common.output);
        const graph::Graph graph = options->input.load(job);
        const learn::Matrix embedding = mpi::embed(job, mpi::TrainingScope::all_ranks, graph, recipe);
        if (!output) return;
        const io::Attributes origin =
            options->input.origin("embed " + io::spell_options(recipe.plan), common);
        output->write(graph.names(), embedding, origin, job.workers, job.log);
    });
}

}  // namespace chromawalk::apps
