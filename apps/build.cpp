#include "build_options.hpp"
#include "commands.hpp"

namespace chromawalk::apps {

void add_build(Command parent) {
    Command command = parent.command("build", "Build a k-mer index of labelled sequences",
                                     "mpirun -n 4 chromawalk build genomes/*.fa.gz -o index.h5");
    const auto options = SharedBuildOptions::add_to(command);
    mpi::BuildOptions& given = options->given;
    const auto add_to = std::make_shared<std::string>();

    command.option("INPUT", given.inputs.paths,
                   "FASTA, FASTQ, SAM, BAM or CRAM files, plain or compressed, or KMC databases");
    command.option("--list", given.inputs.list, "More inputs: a table of labels and paths").called("FILE");
    command.option("-k", options->k, "Length of the k-mers (default: 31)")
        .between(kmer::KmerSpec::min_k, kmer::KmerSpec::max_k);
    command.flag("--forward-only", options->forward_only, "Keep a k-mer and its reverse complement apart");
    command.option("--label-by", given.index.label_by, "What gives a label its name")
        .one_of({"file", "record"});
    command
        .option("--label-map", given.inputs.label_map,
                "A table of record or file names, and the label of each")
        .called("FILE");
    command.option("--min-count", given.index.min_count, "Keep the k-mers seen this often within a label")
        .between(1, 65535);
    command.option("--add-to", *add_to, "Start from the samples of this index").called("INDEX");
    command.run([options, add_to](mpi::Job& job, const CommonOptions& common) {
        io::InputRequest& inputs = options->given.inputs;
        if (inputs.paths.empty() && inputs.list.empty()) {
            throw Error(Status::bad_usage,
                        "there is no input (name some files, or give --list; see chromawalk build --help)");
        }
        if (!add_to->empty()) inputs.indexes = {*add_to};
        mpi::build_index(job, options->settle(common));
    });
}

}  // namespace chromawalk::apps
