#include "overlap.hpp"

#include "../commands.hpp"

namespace chromawalk::apps {

void OverlapInput::add_to(Command& command, const overlap::HitRules& defaults) {
    constexpr double max_bases = 1e9;
    const auto& names = overlap::representation_names;
    representation_ = names[static_cast<std::size_t>(source_.representation)];
    overlap::HitRules& rules = source_.rules = defaults;
    command.option("OVERLAPS", source_.path, "PAF or GFA 1").required();
    command.option("--representation", representation_, "How the graph is held in memory")
        .one_of({names.begin(), names.end()});
    command.option("--min-span", rules.min_span, "Skip alignments of fewer bases").between(0, max_bases);
    command.option("--min-matches", rules.min_matches, "Skip alignments with fewer matching bases");
    command.option("--min-identity", rules.min_identity, "Skip alignments with a lower share of matches")
        .between(0, 1);
    command.option("--max-overhang", rules.max_overhang, "Unaligned bases allowed at an end of an overlap")
        .between(0, max_bases);
    command.option("--min-aligned", rules.min_aligned, "The share of an overlap that must be aligned")
        .between(0, 1);
}

mpi::OverlapSource OverlapInput::source() const {
    mpi::OverlapSource source = source_;
    source.representation = overlap::representation_named(representation_);
    return source;
}

void add_overlap(Command parent) {
    const Command group = parent.group("overlap", "Inspect, convert and assemble graphs of read overlaps");
    add_overlap_stats(group);
    add_overlap_convert(group);
    add_overlap_layout(group);
    add_overlap_check_walk(group);
}

}  // namespace chromawalk::apps
