#include <memory>

#include "chromawalk/io/overlap/unitig_file.hpp"
#include "overlap.hpp"

namespace chromawalk::apps {

void add_overlap_convert(Command parent) {
    struct Options {
        OverlapInput input;
        std::optional<std::string> reads;
    };
    const auto options = std::make_shared<Options>();

    Command command = parent.command("convert", "Write the overlap graph as GFA 1",
                                     "chromawalk overlap convert overlaps.paf.gz -o overlaps.gfa");
    options->input.add_to(command);
    command.option("--reads", options->reads, "FASTA, FASTQ, SAM, BAM or CRAM with the sequences")
        .called("FILE");
    command.run([options](mpi::Job& job, const CommonOptions& common) {
        io::OverlapFile file = mpi::load_overlaps(job, options->input.source());
        if (!job.cluster.is_root()) return;
        io::TextOutput output(common.output);
        if (options->reads) io::load_sequences(*options->reads, file, job.log);
        io::write_gfa(file, output);
        output.commit();
    });
}

}  // namespace chromawalk::apps
