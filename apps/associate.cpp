#include "chromawalk/mpi/index/cohort/associate.hpp"

#include <memory>
#include <string>

#include "commands.hpp"

namespace chromawalk::apps {
namespace {

void check(const mpi::AssociateOptions& options) {
    const auto require = [](bool holds, const char* message) {
        if (!holds) throw Error(Status::bad_usage, message);
    };
    require(options.min_frequency <= options.max_frequency, "--min-frequency is above --max-frequency");
    require(options.is_mixed || options.kinship.empty(), "--model plain has no kinship to write");
    require(options.trait.phenotype != "-" || options.trait.covariates != "-",
            "only one of --phenotype and --covariates can be standard input");
    require(options.kinship != "-", "--write-kinship needs a file");
}

}  // namespace

void add_associate(Command parent) {
    struct Options {
        mpi::AssociateOptions given;
        std::string model = "lmm";
    };
    const auto options = std::make_shared<Options>();
    mpi::AssociateOptions& given = options->given;

    Command command =
        parent.command("associate", "Find the sequences whose presence goes with a trait",
                       "chromawalk associate index.h5 --phenotype mic.tsv -o hits.tsv --html hits.html");
    command.option("INDEX", given.index, "The index").required();
    command.option("--phenotype", given.trait.phenotype, "A table of label and value: numbers, or two words")
        .required()
        .called("FILE");
    command.option("--phenotype-column", given.trait.column, "Its column, if it has several")
        .called("NAME|N");
    command.option("--covariates", given.trait.covariates, "A table of label and numbers or categories")
        .called("FILE");
    command.option("--model", options->model, "A mixed model with the index's kinship, or no correction")
        .one_of({"lmm", "plain"});
    command.option("--permutations", given.permutations, "For the adjusted p-values; 0 gives none")
        .between(0, 1e7);
    command.option("--min-frequency", given.min_frequency, "Test what at least this share of the samples has")
        .between(0, 1);
    command.option("--max-frequency", given.max_frequency, "Test what at most this share of the samples has")
        .between(0, 1);
    command.option("--html", given.html, "Also write a page with the Q-Q plot and the best hits")
        .called("FILE");
    command.option("--write-kinship", given.kinship, "Also write the kinship matrix").called("FILE");
    const Option work_dir = command
                                .option("--work-dir", given.work_dir,
                                        "Save the permutations in this shared folder, and resume from it")
                                .called("DIR");
    command.flag("--keep-work", given.keep_work, "Keep the work folder after success").needs(work_dir);
    command.take_memory_cap();
    command.take_scratch_dir();
    command.take_report();
    command.run([options](mpi::Job& job, const CommonOptions& common) {
        mpi::AssociateOptions& request = options->given;
        request.is_mixed = options->model == "lmm";
        request.seed = common.seed;
        request.output = common.output;
        check(request);
        refuse_page_on_table(request.html, common);
        mpi::associate(job, request);
    });
}

}  // namespace chromawalk::apps
