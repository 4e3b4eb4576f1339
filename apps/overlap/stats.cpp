#include <memory>

#include "overlap.hpp"

namespace chromawalk::apps {

void add_overlap_stats(Command parent) {
    struct Options {
        OverlapInput input;
        bool json = false;
    };
    const auto options = std::make_shared<Options>();

    Command command = parent.command("stats", "Count reads, overlaps and kinds of alignment",
                                     "chromawalk overlap stats overlaps.paf.gz --json");
    options->input.add_to(command);
    command.flag("--json", options->json, "Write JSON instead of a table");
    command.run([options](mpi::Job& job, const CommonOptions& common) {
        const io::OverlapFile file = mpi::load_overlaps(job, options->input.source());
        if (!job.cluster.is_root()) return;
        io::TextOutput output(common.output);
        output.write(io::overlap_stats(file, options->json));
        output.commit();
    });
}

}  // namespace chromawalk::apps
