#include "chromawalk/io/index/export.hpp"

#include <string>

#include "chromawalk/io/overlap/gfa_writer.hpp"

namespace chromawalk::io {

void export_fasta(const index::Index& index, std::optional<annotation::Label> label, TextOutput& output) {
    constexpr std::uint64_t nodes_at_once = 1U << 16;
    kmer::PathCursor paths(index.graph);
    std::uint64_t number = 0;
    index.for_each_stretch(label, [&](Range nodes) {
        output.write(fmt::format(">{}\n", ++number));
        for (std::uint64_t block = 0; block < divide_up(nodes.size(), nodes_at_once); ++block) {
            const std::string letters = paths.spell(nodes.block(block, nodes_at_once));
            output.write(std::string_view(letters).substr(block == 0 ? 0 : index.graph.spec.k - 1));
        }
        output.write("\n");
    });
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
