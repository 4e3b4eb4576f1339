#include "chromawalk/mpi/index/query/query.hpp"

#include <memory>

#include "commands.hpp"

namespace chromawalk::apps {

void add_query(Command parent) {
    const auto options = std::make_shared<mpi::QueryOptions>();
    Command command = parent.command("query", "Find the labels that hold each read",
                                     "chromawalk query index.h5 reads.fq.gz --min-fraction 0.9 -o hits.tsv");
    command.option("INDEX", options->index, "The index").required();
    command.option("READS", options->reads, "FASTA or FASTQ files, plain or compressed").required();
    command
        .option("--min-fraction", options->min_fraction,
                "The share of a read's k-mers that a label must have")
        .between(0, 1);
    command.option("--top", options->top, "Report at most this many labels per read").at_least(1);
    command.flag("--runs", options->runs, "Add a column with the stretches of the read that match");
    command.run([options](mpi::Job& job, const CommonOptions& common) {
        options->output = common.output;
        mpi::query_index(job, *options);
    });
}

}  // namespace chromawalk::apps
