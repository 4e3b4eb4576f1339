#include "chromawalk/mpi/index/similarity/similarity.hpp"

#include <memory>

#include "commands.hpp"

namespace chromawalk::apps {

void add_similarity(Command parent) {
    const auto options = std::make_shared<mpi::SimilarityOptions>();
    Command command = parent.command("similarity", "List the pairs of labels that share k-mers, as a graph",
                                     "chromawalk similarity index.h5 --top 20 -o neighbours.tsv");
    command.option("INDEX", options->index, "The index").required();
    command.option("--min-jaccard", options->min_jaccard, "Leave out pairs with a lower Jaccard index")
        .between(0, 1);
    command.option("--top", options->top, "Keep the pairs that are among the best N of either label")
        .at_least(1);
    command.take_memory_cap();
    command.take_scratch_dir();
    command.run([options](mpi::Job& job, const CommonOptions& common) {
        options->output = common.output;
        mpi::write_similarity(job, *options);
    });
}

}  // namespace chromawalk::apps
