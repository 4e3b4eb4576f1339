#include "chromawalk/core/overlap/cleaning.hpp"
#include "chromawalk/io/overlap/gfa.hpp"
#include "chromawalk/io/overlap/hit_block.hpp"
#include "chromawalk/io/overlap/unitig_file.hpp"
#include "fuzz/target.hpp"

namespace chromawalk::fuzz {
namespace {

const std::string bubble =
    "H\tVN:Z:1.0\nS\ta\tACGTA\tRC:i:4\nS\tb\tTAGG\nS\tc\t*\tLN:i:5\nL\ta\t+\tb\t+\t2M\nL\ta\t+\tc\t-\t1M1D\n"
    "L\tb\t+\td\t+\t*\nL\td\t-\tc\t+\t1M\nS\td\tGGC\nP\tp\ta+,b+\t*\nC\ta\t+\tb\t+\t1\t2M\n";

io::OverlapFile graph_of(std::string_view gfa) {
    io::OverlapFile file(overlap::Representation::dgs);
    io::LineReader lines(stream_of(gfa));
    io::read_gfa(io::read_block(lines, 30, io::is_overlap_record), lines, file);
    return file;
}

void read_gfa(std::string_view bytes) {
    io::OverlapFile file = graph_of(bytes);
    for (std::uint32_t read = 0; read < file.names.size(); ++read) expect_name(file.names[read]);
    io::TextOutput output("/dev/null");
    io::write_gfa(file, output);
    output.write(io::overlap_stats(file, true));

    overlap::clean(file.graph, {.max_tip = 1});
    const overlap::UnitigGraph layout = overlap::find_unitigs(file.graph);
    io::Log log(io::Log::Level::silent);
    const std::vector<std::string> sequences = io::spell_unitigs(file, layout, std::nullopt, log);
    for (std::size_t i = 0; i < sequences.size(); ++i) {
        expect(sequences[i].empty() || (sequences[i].size() == layout.unitigs[i].length &&
                                        sequences[i].find('\0') == std::string::npos),
               "a unitig is spelled in full, or not at all");
    }
}

const Target gfa_target("gfa", read_gfa, {bubble});

void read_paf(std::string_view bytes) {
    io::LineReader lines(stream_of(bytes));
    io::PafReads reads;
    for (io::TextBlock block; !(block = io::read_block(lines, 60, io::is_overlap_record)).text.empty();) {
        io::HitBlock parsed = io::parse_hits(block, lines.name(), {}, reads);
        parsed.renumber(parsed.update.add_to(reads, lines.name()));
        expect(reads.names.size() == reads.lengths.size(), "each read has a length");
        for (const overlap::Hit& hit : parsed.hits) {
            const std::uint32_t query = reads.lengths.at(hit.query);
            const std::uint32_t target = reads.lengths.at(overlap::read_of(hit.target));
            expect(hit.on_query.end <= query && hit.on_target.end <= target, "a hit lies within its reads");
            const overlap::Overlap joint = overlap::classify(hit, query, target, {}).overlap;
            expect(std::max(joint.from_length, joint.to_length) <= std::max(query, target),
                   "an overlap lies within its reads");
        }
    }
    for (std::uint32_t read = 0; read < reads.names.size(); ++read) expect_name(reads.names[read]);
}

const Target paf_target(
    "paf", read_paf,
    {"# "
     "note\na\t100\t50\t100\t+\tb\t90\t0\t50\t45\t50\t0\ttp:A:S\nb\t90\t40\t90\t-\tc\t80\t30\t80\t50\t50\t9\n"
     "d\t70\t0\t0\t*\t*\t0\t0\t0\t0\t0\t0\n"});

void read_walks(std::string_view bytes) {
    static const io::OverlapFile file = graph_of(bubble);
    io::TextOutput output("/dev/null");
    const std::string path = file_of(bytes);
    const std::uint64_t invalid = io::check_walks(file, path, false, output);
    expect(invalid <= io::check_walks(file, path, true, output), "a simple walk is a walk");
}

const Target walks("walks", read_walks,
                   {"a+,b+,d+\nback\t<d<b<a\n# note\nz+;a-\n", bubble + "W\ts\t1\tchr\t0\t9\t>a<c>d\n"});

}  // namespace
}  // namespace chromawalk::fuzz
