#include "build_options.hpp"
#include "chromawalk/io/table/numbers.hpp"
#include "commands.hpp"

namespace chromawalk::apps {
namespace {

std::uint64_t parse_min_count(const std::string& text) {
    if (text == "auto") return io::IndexOptions::automatic;
    const std::uint64_t count = io::whole_number(text).value_or(0);
    if (count >= 1 && count <= io::IndexOptions::most_min_count) return count;
    throw Error(Status::bad_usage,
                fmt::format("--min-count: '{}' is neither auto nor a whole number from 1 to {}", text,
                            io::IndexOptions::most_min_count));
}

}  // namespace

void add_build(Command parent) {
    Command command = parent.command("build", "Build a k-mer index of labelled sequences",
                                     "mpirun -n 4 chromawalk build genomes/*.fa.gz -o index.h5");
    const auto options = SharedBuildOptions::add_to(command);
    mpi::BuildOptions& given = options->given;
    const auto add_to = std::make_shared<std::string>();
    const auto min_count = std::make_shared<std::optional<std::string>>();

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
    command
        .option("--min-count", *min_count,
                "Keep the k-mers seen this often within a label; auto chooses for each label (default: 1)")
        .called("N|auto");
    command.flag("--counts", given.layers.has_counts, "Store how often each label has each k-mer");
    command.flag("--header-counts", given.layers.has_header_counts,
                 "Store counts, from the ka:f: or km:f: field of each header");
    command.flag("--coordinates", given.layers.has_coordinates, "Store where each k-mer lies in each record");
    command.option("--add-to", *add_to, "Start from the samples of this index").called("INDEX");
    command.run([options, add_to, min_count](mpi::Job& job, const CommonOptions& common) {
        io::InputRequest& inputs = options->given.inputs;
        if (inputs.paths.empty() && inputs.list.empty()) {
            throw Error(Status::bad_usage,
                        "there is no input (name some files, or give --list; see chromawalk build --help)");
        }
        if (*min_count) options->min_count = parse_min_count(**min_count);
        if (!add_to->empty()) inputs.indexes = {*add_to};
        mpi::build_index(job, options->settle(common));
    });
}

}  // namespace chromawalk::apps
