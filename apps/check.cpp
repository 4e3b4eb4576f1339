#include "chromawalk/mpi/index/check/check.hpp"

#include <memory>

#include "chromawalk/mpi/store/ordered_text.hpp"
#include "commands.hpp"

namespace chromawalk::apps {

void add_check(Command parent) {
    const auto options = std::make_shared<mpi::CheckOptions>();
    Command command = parent.command("check", "Verify an index and, given its inputs, every k-mer's labels",
                                     "chromawalk check index.h5 genomes/*.fa.gz");
    command.option("INDEX", options->index, "The index").required();
    command.option("INPUT", options->inputs.paths, "All files that it was built from");
    command.option("--list", options->inputs.list, "More inputs: a table of labels and paths").called("FILE");
    command.option("--label-by", options->label_by, "What gives a label its name (default: as in the build)")
        .one_of({"file", "record"});
    command.option("--label-map", options->inputs.label_map, "The build's label map").called("FILE");
    command.take_memory_cap();
    command.take_scratch_dir();
    command.run([options](mpi::Job& job, const CommonOptions& common) {
        mpi::OrderedText(job, common.output, mpi::check_index(job, *options)).commit();
    });
}

}  // namespace chromawalk::apps
