#include "chromawalk/mpi/index/query/query.hpp"

#include <memory>

#include "commands.hpp"

namespace chromawalk::apps {
namespace {

struct QueryArguments {
    [[nodiscard]] mpi::QueryOptions checked(const CommonOptions& common) const {
        using Format = mpi::QueryOptions::Format;
        using Partition = mpi::QueryOptions::Partition;
        if (given.runs && format != "table")
            throw Error(Status::bad_usage,
                        fmt::format("--runs is a column of the table, and not of --format {}", format));
        if (given.counts && format != "table")
            throw Error(Status::bad_usage,
                        fmt::format("--counts adds columns to the table, and not to --format {}", format));
        if (given.paired && given.reads.size() > 1 && given.reads.size() % 2 == 1) {
            throw Error(Status::bad_usage,
                        fmt::format("--paired takes files two by two, or one of interleaved mates, "
                                    "but there are {}",
                                    given.reads.size()));
        }
        mpi::QueryOptions options = given;
        options.output = common.output;
        options.format = format == "table"     ? Format::table
                         : format == "summary" ? Format::summary
                                               : Format::themisto;
        options.fraction_of_found = fraction_of == "found";
        if (partition != "auto")
            options.partition = partition == "shard" ? Partition::shard : Partition::replicate;
        return options;
    }

    mpi::QueryOptions given;
    std::string format = "table";
    std::string fraction_of = "valid";
    std::string partition = "auto";
};

}  // namespace

void add_query(Command parent) {
    const auto arguments = std::make_shared<QueryArguments>();
    mpi::QueryOptions& options = arguments->given;
    Command command = parent.command("query", "Find the labels that hold each read",
                                     "chromawalk query index.h5 reads.fq.gz --min-fraction 0.9 -o hits.tsv");
    command.option("INDEX", options.index, "The index").required();
    command.option("READS", options.reads, "FASTA, FASTQ, SAM, BAM or CRAM files, plain or compressed")
        .required();
    command.flag("--paired", options.paired, "READS are files of mates, two by two, or one interleaved file");
    command
        .option("--min-fraction", options.min_fraction, "The share of a read's k-mers that a label must have")
        .between(0, 1);
    command
        .option("--fraction-of", arguments->fraction_of,
                "A share of the read's valid k-mers, or of those found in the index")
        .one_of({"valid", "found"});
    command.option("--top", options.top, "Report at most this many labels per read").at_least(1);
    command
        .option("--format", arguments->format,
                "A line for each read and label, for each read (as mSWEEP reads it), or for each label")
        .one_of({"table", "themisto", "summary"});
    command.flag("--counts", options.counts, "Add the sum and the median of the matched k-mers' counts");
    command.flag("--runs", options.runs, "Add a column with the stretches of the read that match");
    command
        .option("--partition", arguments->partition,
                "Whether each rank holds the index or a share of it; auto chooses by the memory")
        .one_of({"auto", "replicate", "shard"});
    command.take_memory_cap();
    command.take_scratch_dir();
    command.take_report();
    command.run([arguments](mpi::Job& job, const CommonOptions& common) {
        mpi::query_index(job, arguments->checked(common));
    });
}

}  // namespace chromawalk::apps
