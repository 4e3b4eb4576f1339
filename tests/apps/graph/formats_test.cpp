#include <fmt/format.h>
#include <gmock/gmock.h>

#include "apps/graph/convert.hpp"

// Graphs as they are published, and as libraries write them.
namespace chromawalk::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

void expect_graph(std::string_view content, const std::string& expected, const Words& options = {}) {
    const Outcome outcome = convert(content, options);
    EXPECT_EQ(outcome.out, expected) << content << outcome.err;
    EXPECT_THAT(outcome.err, Not(HasSubstr("warning"))) << content;
}

const std::string plain_path = "source\ttarget\na\tb\nb\tc\n";
const std::string weighted_path = "source\ttarget\tweight\na\tb\t0.5\nb\tc\t2\n";

TEST(GraphFormats, BiogridIsReadByItsOwnNumbers) {
    const std::string table =
        "#BioGRID Interaction ID\tEntrez Gene Interactor A\tEntrez Gene Interactor B\tBioGRID ID Interactor "
        "A\tBioGRID ID Interactor B\tOfficial Symbol Interactor A\tOfficial Symbol Interactor B\tScore\n"
        "101\t51\t52\t9001\t9002\ta\tb\t-\n102\t52\t-\t9002\t9003\tb\tc\t7.5\n";
    expect_graph(table, "source\ttarget\n9001\t9002\n9002\t9003\n");
    expect_graph(table, plain_path,
                 {"--source-column", "Official Symbol Interactor A", "--target-column",
                  "Official Symbol Interactor B"});
    expect_graph(table, plain_path, {"--header", "--source-column", "6", "--target-column", "7"});
    const Outcome by_gene = convert(table, {"--source-column", "2", "--target-column", "3"});
    EXPECT_THAT(by_gene.out, testing::StartsWith("source\ttarget\n51\t52\n"));
    EXPECT_THAT(by_gene.err, HasSubstr("1 line(s) with '-' for a node add no edge"));
}

TEST(GraphFormats, MitabNeedsNoHeaderAndLeavesOutNegativeResults) {
    const auto row = [](const std::string& ends, const std::string& negative) {
        std::string text = ends + "\t-\t-\t-\t-\tpsi-mi:\"MI:0018\"(two hybrid)";
        for (unsigned column = 8; column <= 35; ++column) text += "\t-";
        return text + "\t" + negative + "\n";
    };
    const std::string rows = row("a\tb", "false") + row("b\tc", "-");
    expect_graph(rows, plain_path);
    expect_graph("#ID(s) interactor A\tID(s) interactor B\tAlt. ID(s) interactor A\na\tb\t7\nb\tc\t8\n",
                 plain_path);
    const Outcome outcome = convert(rows + row("a\tc", "true"));
    EXPECT_EQ(outcome.out, plain_path);
    EXPECT_THAT(outcome.err, HasSubstr("1 line(s) that state a negative result add no edge"));
}

TEST(GraphFormats, TheRelationOfSifIsATypeAndNoNode) {
    expect_graph("501\tpp\t502\n502\tpp\t503\n503\tpp\t501\n",
                 "source\ttarget\ttype\n501\t502\tpp\n501\t503\tpp\n502\t503\tpp\n");
    const std::string triangle = "source\ttarget\ttype\na\tb\tpp\na\tc\tpp\nb\tc\tpp\n";
    expect_graph("a pp b c\nb pp c\n", triangle);
    expect_graph("a\tlikes\tb\nb\tlikes\tc\n", "source\ttarget\ttype\na\tb\tlikes\nb\tc\tlikes\n");
    expect_graph("a 7 b\n", "source\ttarget\ttype\na\tb\t7\n", {"--input-format", "sif"});
    for (const unsigned ranks : {1U, 2U, 3U, 5U})
        EXPECT_EQ(convert("a pp b c\nb pp c\n", {}, ranks).out, triangle) << ranks;
}

TEST(GraphFormats, TheFirstRowWithUsualNamesIsTheHeader) {
    const std::string kgx =
        "id\tsubject\tpredicate\tobject\tsubj_role\tobj_role\tevidence\tdate\n"
        "e1\ta\tbiolink:interacts_with\tb\tprey\tbait\ne2\tb\tbiolink:part_of\tc\t\t\tECO:1\tx\n";
    EXPECT_EQ(convert(kgx).out, plain_path);
    EXPECT_THAT(convert(kgx).err, HasSubstr("pass --type-column 3 to keep them"));
    for (const char* header : {"TF\tTarget\n", "Gene symbol\tDisease\n", "source_gene\ttarget_gene\n",
                               "# FromNodeId\tToNodeId\n", "V1\tV2\n", "Var1\tVar2\n", "X1\tX2\n"})
        expect_graph(header + std::string("a\tb\nb\tc\n"), plain_path);
    expect_graph("BRCA1 BRCA2\nATM TP53\n", "source\ttarget\nBRCA1\tBRCA2\nATM\tTP53\n");
    EXPECT_EQ(convert("#source\ttarget\tchr\na\tb\tX\nb\tc\t2\n", {"--unweighted"}).out, plain_path);
    EXPECT_EQ(convert("a\tb\t0.5\tnone\nb\tc\t2\t123\n").out, weighted_path);
    EXPECT_EQ(convert("a\tb\t0.5\t-\nb\tc\t2\t123\n").out, weighted_path);
    EXPECT_EQ(convert("relation,x_index,x_id,y_index,y_id\nppi,0,97,1,97\n").out, "source\ttarget\n0\t1\n");
    expect_graph("CHR_A SNP_A CHR_B SNP_B R2\n1 a 1 b 0.5\n1 b 1 c 2\n", weighted_path);
    expect_graph("weight,x,y\n0.5,a,b\n2,b,c\n", weighted_path);
}

TEST(GraphFormats, AnyCharacterMaySeparate) {
    expect_graph("source|target\na|b\nb|c\n", plain_path);
    expect_graph("a:b:0.5\nb:c:2\n", weighted_path, {"--separator", ":"});
    expect_graph("sp|P1 sp|P2\n", "source\ttarget\nsp|P1\tsp|P2\n");
    EXPECT_EQ(convert("a b\n", {"--separator", "::"}).status, 2);
}

TEST(GraphFormats, NetworkxAttributesAreReadOrNamed) {
    expect_graph("a b {}\nb c {}\n", plain_path);
    expect_graph("a b {'weight': 0.5}\nb c {'weight': np.float64(2.0)}\n", weighted_path);
    const std::string rich = "a,b,{'by': 'x, {y}', 'weight': 0.5}\nb,c,{'weight': 2, 'by': 'z'}\n";
    EXPECT_EQ(convert(rich).out, weighted_path);
    EXPECT_THAT(convert(rich).err, HasSubstr("these attributes are not used: by"));
    expect_graph(rich, "source\ttarget\tweight\ttype\na\tb\t0.5\tx, {y}\nb\tc\t2\tz\n",
                 {"--type-column", "by"});
    expect_graph("#script.py\n# GMT Thu Dec 24 10:00:00 2026\n# \na b\nb c\nc\n", plain_path);
    expect_graph("b a c\n", "source\ttarget\nb\ta\nb\tc\n", {"--input-format", "adjlist"});
}

TEST(GraphFormats, ATableThatMayMeanSomethingElseGivesAWarning) {
    std::string numbered;
    for (unsigned row = 0; row < 12; ++row) numbered += fmt::format("{},{},{}\n", row, row / 4, row + 5);
    for (const auto& [content, warning] : std::vector<std::pair<std::string, std::string>>{
             {numbered, "column 1 counts the rows"},
             {"gene,d1,d2,d3\ng1,2,1,5\ng2,4,3,1\n", "this may be a matrix"},
             {"0,1,2\n2,30,0.36\n4,5,1.0\n", "looks like a header"},
             {"      1 a\tb\n     12 b\tc\n", "counts as from uniq -c"},
             {"gene1,gene2,method,confidence\na,b,y2h,0.1\n", "though column 4 ('confidence') holds numbers"},
             {"source,target,distance\na,b,7\n", "distant nodes are linked most strongly"},
             {"a b 1e-3\nb c 9e-18\n", "look like E-values"},
             {"u v\na b\nb c\n", "looks like a header"},
             {"1 2 1082040961\n3 4 1082155839\n", "look like times"}}) {
        const Outcome outcome = convert(content);
        EXPECT_EQ(outcome.status, 0) << content;
        EXPECT_THAT(outcome.err, HasSubstr(warning));
    }
}

TEST(GraphFormats, OthersAreRefusedByName) {
    constexpr unsigned side = 60;  // in NumPy's spelling, the rules see only some of the rows
    std::string wide_matrix;
    for (unsigned cell = 0; cell < side * side; ++cell)
        wide_matrix += fmt::format("{:.18e}{}", (cell / side + cell % side) % 5 * 1.0,
                                   cell % side == side - 1 ? '\n' : ' ');
    for (const auto& [content, name] : std::vector<std::pair<std::string, std::string>>{
             {"<?xml version=\"1.0\"?>\n<graphml>\n<graph>\n</graph>\n</graphml>\n", "this is GraphML"},
             {"graph\n[\n  node\n  [\n    id 0\n  ]\n]\n", "this is GML"},
             {"*Vertices 3\n1 \"a\"\n2 \"b\"\n3 \"c\"\n*Edges 2\n1 2\n2 3\n", "this is Pajek"},
             {"*Vertices 3\n*Arcs\n1 2 1\n2 3 5\n", "this is Pajek"},
             {"digraph G {\na -> b;\n}\n", "this is Graphviz DOT"},
             {"{\"nodes\": [], \"links\": []}\n", "this is JSON"},
             {"# a\nb\nc\n# b\nc\n", "this is LGL"},
             {"1 2 3 4 5 6 7 8 9 10 11 12 13 14\n2 1 3\n3 1 2\n", "an adjacency list"},
             {"% bip unweighted\n1 1\n1 2\n", "a bipartite KONECT graph"},
             {"0,1,2,3\n0,4,5,0\n4,0,6,0\n5,6,0,2\n0,0,2,0\n", "an adjacency matrix"},
             {"name,interaction\na (pp) b,pp\n", "Cytoscape's table of edges"},
             {wide_matrix, "an adjacency matrix"},
             {"0 1 1\n1 0 0\n1 0 0\n", "an adjacency matrix"},
             {",a,b,c\na,0,0.5,0\nb,0.5,0,2\nc,0,2,0\n", "an adjacency matrix"}}) {
        const Outcome outcome = convert(content);
        EXPECT_EQ(outcome.status, 1) << content;
        EXPECT_THAT(errors_of(outcome), ElementsAre(HasSubstr(name))) << content;
    }
    expect_graph("0 1 1\n1 2 1\n2 3 1\n", "source\ttarget\tweight\n0\t1\t1\n1\t2\t1\n2\t3\t1\n");
}

TEST(GraphFormats, TheBestHitWeighsMost) {
    const std::string hits = "q\ttwin\t0.0\nq\tclose\t1e-90\nq\tremote\t1e-06\n";
    const std::string graph = "source\ttarget\tweight\nq\ttwin\t300\nq\tclose\t90\nq\tremote\t6\n";
    expect_graph("# BLASTP 2.12.0+\n# Fields: query acc.ver, subject acc.ver, evalue\n" + hits, graph);
    expect_graph("from\tto\tE-value\n" + hits, graph);
    expect_graph(hits, graph, {"--columns", "6 qseqid sseqid evalue"});
    expect_graph(hits, graph, {"--evalues"});
    EXPECT_THAT(convert(hits).err, HasSubstr("look like E-values"));
    EXPECT_THAT(convert(hits + "q\tnoise\t2.5\n", {"--evalues"}).err,
                HasSubstr("1 line(s) with an E-value of 1 or more add no edge"));
    expect_graph("q\ta\t0.9\nq\tb\t0.001\n", "source\ttarget\tweight\nq\ta\t0.9\nq\tb\t0.001\n");

    const Outcome swapped = convert("q\tclose\t90.0\t200\t20\t0\t1\t200\t1\t200\t310\t1e-90\n");
    EXPECT_EQ(swapped.out, "source\ttarget\tweight\nq\tclose\t310\n");
    EXPECT_THAT(swapped.err, HasSubstr("column 11 is taken for the bit score"));
}

TEST(GraphFormats, NodeTypesComeFromTheirNamedColumn) {
    const TempDir dir;
    const std::string edges =
        dir.write("edges.sif", "source\tmetaedge\ttarget\nGene::1\tGiG\tGene::2\nGene::2\tGaD\tDisease::7\n");
    const std::string hetionet =
        dir.write("hetionet", "id\tname\tkind\nGene::1\tA\tGene\nGene::2\tB\tGene\nDisease::7\tC\tDisease\n");
    const std::string kgx =
        dir.write("kgx", "category\tid\nGene|NamedThing\tGene::1\nGene\tGene::2\nDisease\tDisease::7\n");
    EXPECT_THAT(output_of({"graph", "report", edges, "--nodes", hetionet}), HasSubstr("2 node types"));
    for (const std::string& nodes : {hetionet, kgx}) {
        EXPECT_EQ(output_of({"graph", "filter", edges, "--nodes", nodes, "--node-type", "Gene"}),
                  "source\ttarget\nGene::1\tGene::2\n");
    }
    EXPECT_THAT(run({"graph", "report", edges, "--nodes", dir.write("other", "1\tGene\n2\tGene\n")}).err,
                AllOf(HasSubstr("none of its 2 nodes has an edge"), HasSubstr("such as '1'")));
}

}  // namespace
}  // namespace chromawalk::test
