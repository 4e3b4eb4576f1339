#include "chromawalk/core/index/invariants.hpp"

#include <bitset>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/index/row_cursor.hpp"

namespace chromawalk::index {

void check_buckets(const kmer::Graph& graph, Range buckets) {
    BlockCursor dictionary(graph.dictionary);
    for (std::uint64_t number = buckets.begin; number < buckets.end; ++number) {
        const kmer::Bucket bucket = dictionary.at(number).bucket(number);
        for (std::uint64_t entry = 0; entry < bucket.size(); ++entry) {
            if (bucket[entry] + graph.shape.m > graph.text.blocking().total)
                throw Inconsistent("an entry of the dictionary points past the text");
        }
    }
}

// A label's tally is that of the k-mers passed where it goes, less that where it comes.
std::uint64_t check_rows(const Index& index, Range nodes, std::span<kmer::Tally> tallies) {
    const kmer::Graph& graph = index.graph;
    const kmer::KmerSpec spec = graph.spec;
    kmer::PathCursor paths(graph);
    kmer::Tally passed;
    RowCursor row(index, {nodes.begin - (nodes.begin > 0 ? 1 : 0), nodes.end});
    std::optional<annotation::RowId> last_row;
    std::uint64_t last_end = 0;
    while (row.next()) {
        for (const annotation::Label label : row.changes())
            tallies[label] += row.labels().contains(label) ? -passed : passed;
        if (row.labels().empty() && graph.complete) continue;
        if (row.labels().empty()) throw Inconsistent("row {} has no label", row.row());

        // It starts with the node before, to see whether that one's row goes on.
        const Range part = row.nodes();
        const std::uint64_t first = paths.position_of(part.begin);
        const std::uint64_t end = paths.position_of(part.end - 1) + 1;
        if (end - first != part.size() || (last_row == row.row() && first != last_end))
            throw Inconsistent("row {} runs past the end of its path", row.row());
        last_row = row.row();
        last_end = end;

        const kmer::Bases bases = graph.bases({first, end + spec.k - 1});
        for (kmer::NodeId node = std::max(part.begin, nodes.begin); node < part.end; ++node) {
            const Uint128 kmer = spec.representative(bases.word<Uint128>(node - part.begin, spec.k));
            if (graph.complete && kmer != node)
                throw Inconsistent("node {} is not the one of its k-mer", node);
            passed.add(kmer);
        }
    }
    row.labels().view().for_each([&](annotation::Label label) { tallies[label] += passed; });
    return passed.kmers;
}

void check_hits(std::string_view letters, unsigned k, kmer::NodeId first, std::span<const kmer::Hit> hits) {
    const auto refuse = [&](std::size_t position) {
        throw Inconsistent("looking up {} does not give its node, {}", letters.substr(position, k),
                           first + position);
    };
    std::bitset<kmer::Window::most_kmers> found;
    for (const kmer::Hit& hit : hits) {
        // Only a k-mer that is its own reverse complement is found on the other strand.
        if (hit.lowest != first + hit.position || (hit.strand == kmer::Strand::reverse && hit.kmers > 1))
            refuse(hit.position);
        for (std::size_t position = hit.position; position < hit.end(); ++position) found[position] = true;
    }
    for (std::size_t position = 0; position + k <= letters.size(); ++position) {
        if (!found[position]) refuse(position);
    }
}

}  // namespace chromawalk::index
