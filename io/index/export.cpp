#include "chromawalk/io/index/export.hpp"

#include <string>

#include "chromawalk/core/index/compacted_graph.hpp"
#include "chromawalk/io/overlap/gfa_writer.hpp"

namespace chromawalk::io {

void export_fasta(const index::Index& index, std::optional<annotation::Label> label, TextOutput& output) {
    std::uint64_t number = 0;
    index.for_each_sequence(label, [&](const std::string& sequence) {
        output.write(fmt::format(">{}\n{}\n", ++number, sequence));
    });
}

void export_gfa(const index::Index& index, std::optional<annotation::Label> label, TextOutput& output) {
    const index::CompactedGraph graph = index::compact(index, label);
    const auto name = [](std::uint64_t unitig) { return std::to_string(unitig + 1); };
    std::string line;
    const auto write_line = [&] {
        output.write(line);
        line.clear();
    };
    append_gfa_header(line);
    write_line();
    for (std::size_t unitig = 0; unitig < graph.unitigs.size(); ++unitig) {
        append_gfa_segment(line, name(unitig), graph.unitigs[unitig], graph.unitigs[unitig].size());
        write_line();
    }
    for (const index::CompactedGraph::Link& link : graph.links) {
        append_gfa_link(line, name(link.from), link.from_reverse, name(link.to), link.to_reverse,
                        index.graph.paths.spec().k - 1);
        write_line();
    }
}

}  // namespace chromawalk::io
