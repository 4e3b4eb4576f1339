#include "chromawalk/io/overlap/unitig_file.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "chromawalk/io/overlap/fields.hpp"
#include "chromawalk/io/overlap/gfa_writer.hpp"
#include "chromawalk/io/sequence/sequence_reader.hpp"
#include "chromawalk/io/table/table_output.hpp"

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

/// Calls `visit(read, bases)` once for each read of the graph.
template <class Visit>
void read_sequences(const std::string& path, const OverlapFile& file, Log& log, Visit visit) {
    constexpr ReadId unwanted = graph::Names::absent;
    std::vector<ReadId> wanted(file.names.size(), unwanted);
    for (ReadId read = 0; read < file.graph.reads(); ++read) wanted[file.graph.read(read).label] = read;

    std::string bases;
    SequenceReader reader(path);
    while (reader.next_record()) {
        const std::uint32_t label = file.names.find(reader.name());
        if (label == graph::Names::absent || wanted[label] == unwanted) continue;
        bases.clear();
        reader.append_record(bases);
        if (bases.size() != file.lengths[label]) {
            reader.fail(
                fmt::format("'{}' has {} bases here and {} in the overlaps (are they from these reads?)",
                            file.names[label], bases.size(), file.lengths[label]));
        }
        visit(std::exchange(wanted[label], unwanted), bases);
    }
    reader.missing_sequences().warn(log);
    for (std::uint32_t label = 0; label < wanted.size(); ++label) {
        if (wanted[label] == unwanted) continue;
        throw Error("{}: the read '{}' is missing (are the overlaps from these reads?)", path,
                    file.names[label]);
    }
}

/// Copies each read's piece straight to its place, so that no read is kept.
class Speller {
public:
    /// A unitig with a read that fails `has_bases` gets no room: a length alone may be any number.
    template <class HasBases>
    Speller(const OverlapFile& file, const UnitigGraph& layout, HasBases has_bases)
        : file_(&file), pieces_(file.graph.reads()), sequences_(layout.unitigs.size()) {
        for (std::size_t i = 0; i < sequences_.size(); ++i) {
            const auto is_known = [&](Unitig::Step step) {
                return step.bases == 0 || has_bases(read_of(step.vertex));
            };
            if (!std::ranges::all_of(layout.unitigs[i].steps, is_known)) continue;
            sequences_[i].resize(layout.unitigs[i].length);
            char* place = sequences_[i].data();
            for (const Unitig::Step step : layout.unitigs[i].steps) {
                pieces_[read_of(step.vertex)] = {step, std::exchange(place, place + step.bases)};
            }
        }
    }

    void add(ReadId read, std::string_view bases) {
        const auto [step, place] = pieces_[read];
        const Interval kept = file_->kept[file_->graph.read(read).label];
        for (std::uint32_t i = 0; i < step.bases; ++i) {
            place[i] = is_reverse(step.vertex)
                           ? complements[static_cast<unsigned char>(bases[kept.end - 1 - i])]
                           : bases[kept.begin + i];
        }
    }

    [[nodiscard]] std::vector<std::string> take() { return std::move(sequences_); }

private:
    const OverlapFile* file_;
    std::vector<std::pair<Unitig::Step, char*>> pieces_;  // by read
    std::vector<std::string> sequences_;
};

}  // namespace

void load_sequences(const std::string& path, OverlapFile& file, Log& log) {
    file.segments.resize(file.names.size());
    read_sequences(path, file, log, [&](ReadId read, std::string_view bases) {
        file.segments[file.graph.read(read).label].sequence = bases;
    });
}

std::vector<std::string> spell_unitigs(const OverlapFile& file, const UnitigGraph& layout,
                                       const std::optional<std::string>& reads, Log& log) {
    const auto segment = [&](ReadId read) -> std::string_view {
        return file.segments.empty() ? std::string_view()
                                     : file.segments[file.graph.read(read).label].sequence;
    };
    Speller speller(file, layout, [&](ReadId read) { return reads || !segment(read).empty(); });
    if (reads) {
        read_sequences(*reads, file, log,
                       [&](ReadId read, std::string_view bases) { speller.add(read, bases); });
    } else {
        for (ReadId read = 0; read < file.graph.reads(); ++read) speller.add(read, segment(read));
    }
    return speller.take();
}

void write_unitigs(const UnitigGraph& layout, std::vector<std::string> sequences, TextOutput& output) {
    constexpr std::size_t room_for_fields = 128;
    std::string text;
    append_gfa_header(text);
    for (std::size_t i = 0; i < layout.unitigs.size(); ++i) {
        const Unitig& unitig = layout.unitigs[i];
        text.reserve(sequences[i].size() + room_for_fields);
        append_gfa_segment(text, name_of(layout, i), std::string(std::move(sequences[i])), unitig.length,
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
    TableText table;
    table.row("unitig", "offset", "read", "strand", "begin", "end");
    output.write(table.take());
    for (std::size_t i = 0; i < layout.unitigs.size(); ++i) {
        std::uint64_t offset = 0;
        for (const auto [vertex, bases] : layout.unitigs[i].steps) {
            const std::uint32_t label = file.graph.read(read_of(vertex)).label;
            table.row(name_of(layout, i), offset, file.names[label],
                      is_reverse(vertex) ? "reverse" : "forward", file.kept[label].begin,
                      file.kept[label].end);
            output.write(table.take());
            offset += bases;
        }
    }
}

}  // namespace chromawalk::io
