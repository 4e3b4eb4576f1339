#include "build_options.hpp"
#include "commands.hpp"

namespace chromawalk::apps {

void add_convert(Command parent) {
    Command command = parent.command("convert", "Store an index in another way, or without some labels",
                                     "chromawalk convert index.h5 --annotation multi-brwt -o other.h5");
    const auto options = SharedBuildOptions::add_to(command);
    io::InputRequest& inputs = options->given.inputs;
    command.option("INDEX", inputs.indexes.emplace_back(), "The index to read").required();
    command.option("--drop-labels", inputs.drop_labels, "Leave out the labels in this table's first column")
        .called("FILE");
    command.run([options](mpi::Job& job, const CommonOptions& common) {
        mpi::build_index(job, options->settle(common));
    });
}

}  // namespace chromawalk::apps
