#include "chromawalk/io/index/export.hpp"

#include <string>

#include "chromawalk/io/overlap/gfa_writer.hpp"

namespace chromawalk::io {

void NumberedSequences::write(Range nodes, std::string_view description) {
    output_.write(fmt::format(">{}{}\n", ++number_, description));
    paths_.spell_in_pieces(nodes, [&](std::string_view letters) { output_.write(letters); });
    output_.write("\n");
}

void export_fasta(const index::Index& index, std::optional<annotation::Label> label, TextOutput& output) {
    NumberedSequences sequences(index.graph, output);
    index.for_each_stretch(label, [&](Range nodes) { sequences.write(nodes); });
}

void export_gfa(const kmer::Graph& text, const index::CompactedGraph& graph, TextOutput& output) {
    const auto name = [](std::uint64_t unitig) { return std::to_string(unitig + 1); };
    std::string line;
    const auto write_line = [&] {
        output.write(line);
        line.clear();
    };
    append_gfa_header(line);
    write_line();
    for (std::uint64_t unitig = 0; unitig < graph.unitig_count(); ++unitig) {
        begin_gfa_segment(line, name(unitig));
        std::uint64_t length = 0;
        graph.spell(text, unitig, [&](std::string_view letters) {
            line += letters;
            length += letters.size();
            write_line();
        });
        end_gfa_segment(line, length);
    }
    write_line();
    for (const index::CompactedGraph::Link& link : graph.links) {
        append_gfa_link(line, name(link.from), link.from_reverse, name(link.to), link.to_reverse,
                        text.spec.k - 1);
        write_line();
    }
}

}  // namespace chromawalk::io
