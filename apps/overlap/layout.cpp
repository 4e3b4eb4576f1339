#include <memory>

#include "chromawalk/core/overlap/cleaning.hpp"
#include "chromawalk/io/overlap/unitig_file.hpp"
#include "overlap.hpp"

namespace chromawalk::apps {
namespace {

struct LayoutOptions {
    OverlapInput input;
    std::optional<std::string> reads;
    std::optional<std::string> placements;
    unsigned min_coverage = 3;
    overlap::CleaningRules cleaning;
};

void lay_out(mpi::Job& job, const LayoutOptions& options, const std::string& path) {
    io::OverlapFile file = mpi::load_for_layout(job, options.input.source(), options.min_coverage);
    if (!job.cluster.is_root()) return;
    job.log.info("graph: {} of {} reads, {} overlaps", io::show_count(file.graph.reads()),
                 io::show_count(file.names.size()), io::show_count(file.graph.overlaps()));

    const overlap::Cleaned removed = overlap::clean(file.graph, options.cleaning);
    job.log.info("removed {} transitive and {} weak overlaps, {} tips, {} bubbles and {} bridges",
                 removed.transitive, removed.weak, removed.tips, removed.bubbles, removed.bridges);

    const overlap::UnitigGraph layout = overlap::find_unitigs(file.graph);
    if (layout.unitigs.empty()) {
        job.log.warn(
            "no unitig is left (for few or short reads, lower --max-tip, --min-coverage or --min-span)");
    } else {
        job.log.info("{} unitig(s), the longest of {} bases", io::show_count(layout.unitigs.size()),
                     io::show_count(layout.unitigs.front().length));
    }

    io::TextOutput output(path);
    std::vector<std::string> sequences = io::spell_unitigs(file, layout, options.reads, job.log);
    if (options.placements) {  // First, since a closed pipe ends the run while the unitigs are written.
        io::TextOutput table(*options.placements);
        io::write_placements(file, layout, table);
        table.commit();
    }
    io::write_unitigs(layout, std::move(sequences), output);
    output.commit();
}

}  // namespace

void add_overlap_layout(Command parent) {
    const auto options = std::make_shared<LayoutOptions>();
    overlap::CleaningRules& cleaning = options->cleaning;

    Command command =
        parent.command("layout", "Assemble overlapping reads into unitigs",
                       "chromawalk overlap layout overlaps.paf.gz --reads reads.fq.gz -o unitigs.gfa");
    options->input.add_to(command, mpi::layout_rules);
    command
        .option("--reads", options->reads, "FASTA, FASTQ, SAM, BAM or CRAM, to give the unitigs a sequence")
        .called("FILE");
    command.option("--placements", options->placements, "Write where each read lies").called("FILE");
    command.option("--min-coverage", options->min_coverage,
                   "Trim reads to this depth of alignments; 0 does not trim");
    command.option("--fuzz", cleaning.fuzz, "Slack, in bases, in finding transitive overlaps");
    command.option("--max-tip", cleaning.max_tip, "Remove dead ends and lone paths of up to this many reads");
    command.option("--max-bubble", cleaning.max_bubble, "Pop bubbles of up to this many bases");
    command
        .option("--weak-ratio", cleaning.weak_ratio,
                "At a fork, drop overlaps below this share of the longest")
        .between(0, 1);
    command.run(
        [options](mpi::Job& job, const CommonOptions& common) { lay_out(job, *options, common.output); });
}

}  // namespace chromawalk::apps
