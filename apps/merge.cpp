#include "build_options.hpp"
#include "commands.hpp"

namespace chromawalk::apps {

void add_merge(Command parent) {
    Command command = parent.command("merge", "Join indexes without their inputs; labels of one name unite",
                                     "chromawalk merge january.h5 february.h5 -o year.h5");
    const auto options = SharedBuildOptions::add_to(command);
    command.option("INDEX", options->given.inputs.indexes, "Indexes with the same k and strands").required();
    command.run([options](mpi::Job& job, const CommonOptions& common) {
        mpi::build_index(job, options->settle(common));
    });
}

}  // namespace chromawalk::apps
