#include <memory>

#include "overlap.hpp"

namespace chromawalk::apps {

void add_overlap_check_walk(Command parent) {
    struct Options {
        OverlapInput input;
        std::string walks;
        bool simple = false;
    };
    const auto options = std::make_shared<Options>();

    Command command = parent.command("check-walk", "Say whether walks are valid, and where they fail",
                                     "chromawalk overlap check-walk graph.gfa --walks walks.txt --simple");
    options->input.add_to(command);
    command.option("--walks", options->walks, "A walk such as a+,b- on each line, or GFA with P or W lines")
        .called("FILE")
        .required();
    command.flag("--simple", options->simple, "Allow no read twice");
    command.run([options](mpi::Job& job, const CommonOptions& common) {
        const io::OverlapFile file = mpi::load_overlaps(job, options->input.source());
        if (!job.cluster.is_root()) return;
        io::TextOutput output(common.output);
        const std::uint64_t invalid = io::check_walks(file, options->walks, options->simple, output);
        output.commit();
        job.log.info("{} invalid walk(s)", io::show_count(invalid));
    });
}

}  // namespace chromawalk::apps
