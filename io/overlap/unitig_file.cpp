#include "chromawalk/io/overlap/unitig_file.hpp"

#include <algorithm>
#include <array>

#include "chromawalk/io/overlap/fields.hpp"
#include "chromawalk/io/overlap/gfa_writer.hpp"
#include "chromawalk/io/sequence_reader.hpp"
#include "chromawalk/io/text/tsv.hpp"

namespace chromawalk::io {
namespace {

using namespace overlap;

/// Keeps case, and knows the IUPAC codes.
constexpr std::array<char, 256> complements = [] {
    constexpr std::string_view bases = "ACGTURYKMBVDHacgturykmbvdh";
    constexpr std::string_view partners = "TGCAAYRMKVBHDtgcaayrmkvbhd";
    std::array<char, 256> table{};
    for (std::size_t i = 0; i < table.size(); ++i) table[i] = static_cast<char>(i);
    for (std::size_t i = 0; i < bases.size(); ++i) table[bases[i]] = partners[i];
    return table;
}();

std::string name_of(const UnitigGraph& layout, std::size_t unitig) {
    return fmt::format("utg{:06}{}", unitig + 1, layout.unitigs[unitig].circular ? 'c' : 'l');
}

std::string spell(const OverlapFile& file, const Unitig& unitig) {
    if (file.segments.empty()) return "";
    std::string bases;
    for (const auto [vertex, count] : unitig.steps) {
        const std::uint32_t label = file.graph.read(read_of(vertex)).label;
        const std::string& read = file.segments[label].sequence;
        if (read.empty()) return "";
        const Interval kept = file.kept[label];
        if (!is_reverse(vertex)) {
            bases.append(read, kept.begin, count);
            continue;
        }
        for (std::uint32_t i = 1; i <= count; ++i)
            bases += complements[static_cast<unsigned char>(read[kept.end - i])];
    }
    return bases;
}

}  // namespace

void load_sequences(const std::string& path, OverlapFile& file) {
    std::vector<bool> missing(file.names.size());
    for (ReadId read = 0; read < file.graph.reads(); ++read) missing[file.graph.read(read).label] = true;
    file.segments.resize(file.names.size());

    for (SequenceReader reader(path); reader.next_record();) {
        const std::uint32_t label = file.names.find(reader.name());
        if (label == graph::Names::absent || !missing[label]) continue;
        missing[label] = false;
        std::string& bases = file.segments[label].sequence;
        bases.clear();
        while (!reader.append_bases(bases, max_read_length)) {
        }
        if (bases.size() != file.lengths[label]) {
            throw Error("{}:{}: '{}' has {} bases here and {} in the overlaps (are they from these reads?)",
                        path, reader.line(), file.names[label], bases.size(), file.lengths[label]);
        }
    }
    if (const auto absent = std::find(missing.begin(), missing.end(), true); absent != missing.end()) {
        throw Error("{}: the read '{}' is missing (are the overlaps from these reads?)", path,
                    file.names[static_cast<std::uint32_t>(absent - missing.begin())]);
    }
}

void write_unitigs(const OverlapFile& file, const UnitigGraph& layout, TextOutput& output) {
    std::string text;
    append_gfa_header(text);
    for (std::size_t i = 0; i < layout.unitigs.size(); ++i) {
        const Unitig& unitig = layout.unitigs[i];
        append_gfa_segment(text, name_of(layout, i), spell(file, unitig), unitig.length,
                           fmt::format("nr:i:{}", unitig.steps.size()));
        output.write(text);
        text.clear();
    }
    for (const Overlap& link : layout.links) {
        append_gfa_link(text, name_of(layout, read_of(link.from)), is_reverse(link.from),
                        name_of(layout, read_of(link.to)), is_reverse(link.to),
                        std::min(link.from_length, link.to_length));
    }
    output.write(text);
}

void write_placements(const OverlapFile& file, const UnitigGraph& layout, TextOutput& output) {
    output.write("unitig\toffset\tread\tstrand\tbegin\tend\n");
    for (std::size_t i = 0; i < layout.unitigs.size(); ++i) {
        std::uint64_t offset = 0;
        for (const auto [vertex, bases] : layout.unitigs[i].steps) {
            const std::uint32_t label = file.graph.read(read_of(vertex)).label;
            output.write(fmt::format("{}\t{}\t{}\t{}\t{}\t{}\n", name_of(layout, i), offset,
                                     tsv_field(file.names[label]), is_reverse(vertex) ? "reverse" : "forward",
                                     file.kept[label].begin, file.kept[label].end));
            offset += bases;
        }
    }
}

}  // namespace chromawalk::io
