#include "chromawalk/mpi/index/locate/locate.hpp"

#include <memory>

#include "commands.hpp"

namespace chromawalk::apps {

void add_locate(Command parent) {
    const auto options = std::make_shared<mpi::LocateOptions>();
    Command command = parent.command("locate", "Find where each read lies in the indexed records, as PAF",
                                     "chromawalk locate index.h5 genes.fa --align -o genes.paf");
    command.option("INDEX", options->index, "An index that was built with --coordinates").required();
    command.option("READS", options->reads, "FASTA, FASTQ, SAM, BAM or CRAM files, plain or compressed")
        .required();
    command.option("--label", options->label, "Only the records of this label").called("NAME");
    command.option("--max-hits", options->max_hits, "Write at most this many lines per read: the best")
        .between(1, 1e15);
    command.flag("--align", options->aligns, "Chain the exact matches, and align them base by base");
    command.take_memory_cap();
    command.take_scratch_dir();
    command.take_report();
    command.run([options](mpi::Job& job, const CommonOptions& common) {
        options->output = common.output;
        mpi::locate_reads(job, *options);
    });
}

}  // namespace chromawalk::apps
