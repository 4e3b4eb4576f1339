#include "chromawalk/core/index/invariants.hpp"

#include <string>
#include <vector>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/index/row_chunk.hpp"
#include "chromawalk/core/kmer/locator.hpp"

namespace chromawalk::index {

void check_layout(const Index& index) {
    if (!index.graph.paths.is_valid()) throw Inconsistent("a path is shorter than k");
    if (index.rows.count() > 0 && index.rows.shortest() == 0) throw Inconsistent("a row has no node");
    const std::optional<kmer::Dictionary>& dictionary = index.graph.dictionary;
    for (std::uint64_t entry = 0; dictionary && entry < dictionary->size(); ++entry) {
        if (dictionary->position(entry) + dictionary->shape().m > index.graph.text.size()) {
            throw Inconsistent("entry {} of the dictionary points past the text", entry);
        }
    }
}

std::uint64_t check_nodes(const Index& index, Range nodes, std::span<kmer::Tally> tallies) {
    const kmer::Graph& graph = index.graph;
    const kmer::KmerSpec spec = graph.paths.spec();
    kmer::Locator locator(graph);
    std::vector<kmer::Hit> hits;
    kmer::Paths::Path path;
    std::uint64_t labelled = 0;
    for_each_decoded_row(
        index.rows, *index.labels, nodes,
        [&](annotation::RowId row, Range part, annotation::LabelSet labels) {
            if (labels.empty() && graph.paths.is_complete()) return;
            if (labels.empty()) throw Inconsistent("row {} has no label", row);
            path = graph.paths.at_node(part.begin, path);
            if (part.end > path.nodes.end) throw Inconsistent("row {} runs past the end of its path", row);

            const std::string letters = graph.spell(path, part);
            kmer::Tally tally;
            for (kmer::NodeId node = part.begin; node < part.end; ++node) {
                const std::string_view kmer = std::string_view(letters).substr(node - part.begin, spec.k);
                hits.clear();
                locator.locate(kmer, hits);
                if (hits.empty() || hits.front().nodes.begin != node) {
                    throw Inconsistent("looking up {} does not give its node, {}", kmer, node);
                }
                tally.add(graph.paths.is_complete() ? node
                                                    : spec.representative(graph.text.word<Uint128>(
                                                          path.position_of(node), spec.k)));
            }
            labels.for_each([&](annotation::Label label) { tallies[label] += tally; });
            labelled += part.size();
        });
    return labelled;
}

}  // namespace chromawalk::index
