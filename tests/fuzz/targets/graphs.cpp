#include <cmath>

#include "chromawalk/io/graph/edge_block.hpp"
#include "chromawalk/io/graph/strands.hpp"
#include "chromawalk/io/overlap/gfa.hpp"
#include "fuzz/target.hpp"

namespace chromawalk::fuzz {
namespace {

/// The first block is small, so that most lines are parsed by rules that never saw them.
void read_graph(std::string_view bytes, const io::SyntaxOptions& options) {
    io::LineReader lines(stream_of(bytes));
    io::TextBlock block = io::read_block(lines, 100, io::is_overlap_record);
    io::recode(block, lines.name());
    const io::EdgeSyntax syntax = io::detect_syntax(lines.name(), block.text, options);
    graph::Labels labels;
    std::vector<graph::EdgeList> lists;
    for (; !block.text.empty(); block = io::read_block(lines, 20, io::is_overlap_record)) {
        io::ParsedBlock parsed = io::parse_block(block, lines.name(), syntax, labels.nodes);
        parsed.renumber(labels.nodes.insert_packed(parsed.new_nodes),
                        labels.edge_types.insert_packed(parsed.types));
        lists.push_back(parsed.edges);
    }
    for (graph::Node node = 0; node < labels.nodes.size(); ++node) {
        expect_name(labels.nodes[node]);
        expect(!labels.nodes[node].empty(), "a node has a name");
    }
    if (syntax.oriented) {
        io::split_links(labels.nodes.size(), labels.edge_types, lists);
        io::split_reads(labels);
    }
    for (const graph::EdgeList& list : lists) {
        expect(list.weights.size() == (syntax.weighted ? list.size() : 0),
               "all edges have a weight, or none");
        for (std::size_t i = 0; i < list.size(); ++i) {
            expect(std::max(list.ends[i].source, list.ends[i].target) < labels.nodes.size(),
                   "ends are nodes");
            expect(list.weight(i) > 0 && std::isfinite(list.weight(i)), "a weight is positive and finite");
        }
    }
}

const std::string paf_seed =
    "a\t100\t50\t100\t+\tb\t90\t0\t50\t45\t50\t0\ttp:A:S\nb\t90\t40\t90\t-\tc\t80\t30\t80\t50\t50\t9\n";
const std::string gfa_seed = "H\tVN:Z:1.0\nS\ta\tACGT\nS\tb\t*\tLN:i:9\nL\ta\t+\tb\t-\t2M\n";

const Target edge_list("edge-list", [](std::string_view bytes) { read_graph(bytes, {}); },
                       {"a b 1\nb c 0.5\n# note\nc a 1e-3\n",
                        "sep=;\nMy net;;\nFrom;To;Weight\na;b;0,5\nb;\xe9;1.234,5\n",
                        "\"\",\"x\",\"y\",\"w\"\n\"1\",\"a\",\"b\",0.5\n\"2\",\"b\",\"c\",2\n",
                        "#target\tweight\tsource\nb\t0.5\ta\n", "\"x\" \"y\"\n\"1\" a b\n\"2\" b c\n"});

const Target typed_edges("typed-edges",
                         [](std::string_view bytes) {
                             io::SyntaxOptions options;
                             options.type_column = "2";
                             options.target_column = "3";
                             options.decimal = "comma";
                             read_graph(bytes, options);
                         },
                         {"a pp b 7\nb pd c 1.000,5\n", "source,kind,target,score\na,x,b,1\n"});

const Target blast(
    "blast", [](std::string_view bytes) { read_graph(bytes, {}); },
    {"a\tb\t90.1\t50\t1\t0\t1\t50\t1\t50\t1e-20\t80\na\ta\t100\t50\t0\t0\t1\t50\t1\t50\t0\t99\n",
     "# BLASTP\n# Fields: query acc.ver, bit score, subject acc.ver\n1\t80\t2\n3\t-1\t*\n"});

const Target published("published-graphs", [](std::string_view bytes) { read_graph(bytes, {}); },
                       {"a pp b c\nb pd c\nd\n", "a b {'weight': 0.5, 'by': 'x, {y}'}\nb c {}\n",
                        "#x\n# GMT 2026\n# \na b c\nb\n",
                        "#ID(s) interactor A\tID(s) interactor B\tNegative\na\tb\tfalse\nb\t-\ttrue\n",
                        "from|to|evalue\na|b|1e-30\nb|c|0\n"});

const Target matrix_market(
    "matrix-market", [](std::string_view bytes) { read_graph(bytes, {}); },
    {"%%MatrixMarket matrix coordinate real symmetric\n% note\n3 3 2\n2 1 8e1\n03 3 1\n",
     "%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n"});

const Target strands("strands",
                     [](std::string_view bytes) {
                         io::SyntaxOptions options;
                         read_graph(bytes, options);
                         options.oriented = true;
                         read_graph(bytes, options);
                     },
                     {paf_seed, gfa_seed});

}  // namespace
}  // namespace chromawalk::fuzz
