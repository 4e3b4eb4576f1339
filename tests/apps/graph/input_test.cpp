#include <gmock/gmock.h>

#include "apps/graph/convert.hpp"

namespace chromawalk::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

TEST(GraphInput, SpreadsheetAndRDialectsGiveTheCleanResult) {
    std::string utf16 = "\xff\xfe";
    for (const char c : std::string_view("a\tb\t0.5\r\nb\t\xe9\t2\r\n")) utf16 += {c, '\0'};
    for (const std::string& content :
         Words{"a\tb\t0.5\nb\té\t2\n", "a  b 0.5\n b é  2", "a b 0,5\nb é 2\n", "a,b,0.5\n\n,,\nb,\xe9,2,,\n",
               utf16, "\xef\xbb\xbfsource,target,weight\r\na,b,0.5\r\nb,é,2\r\n",
               "sep=;\nx;y;z\na;b;0,5\nb;é;2\n", "My network;;\n;;\nFrom;To;Weight\na;b;0,5\nb;é;2\n",
               "Saved 1 May, 2024\nsource,target,weight\na,b,\"0,5\"\nb,é,2\n",
               "\"\",\"x\",\"y\",\"w\"\n\"1\",\"a\",\"b\",0.5\n\"2\",\"b\",\"é\",2\n",
               "\"x\" \"y\" \"w\"\n\"1\" \"a\" \"b\" 0.5\n\"2\" \"b\" \"é\" 2\n",
               "# note\n#target\tweight\tsource\nb\t0.5\ta\né\t2\tb\n",
               "source,target,weight\na,b,0.5\nsource,target,weight\nb,é,2\nb,a,0.25\na,é,0\n"}) {
        const Outcome outcome = convert(content);
        EXPECT_EQ(outcome.out, "source\ttarget\tweight\na\tb\t0.5\nb\té\t2\n") << content << outcome.err;
    }
}

TEST(GraphInput, FlagsSettleWhatTheFileLeavesOpen) {
    EXPECT_EQ(convert("x y\na b\n").out, "source\ttarget\nx\ty\na\tb\n");
    EXPECT_EQ(convert("x y\na b\n", {"--header"}).out, "source\ttarget\na\tb\n");
    EXPECT_EQ(convert("from to\n", {"--no-header"}).out, "source\ttarget\nfrom\tto\n");
    EXPECT_EQ(convert("node1 node2\nnode2 node3\n").out, "source\ttarget\nnode1\tnode2\nnode2\tnode3\n");
    EXPECT_THAT(convert("a\tb\t1,234\n", {"--decimal", "point"}).out, HasSubstr("\t1234\n"));
    EXPECT_THAT(convert("a\tb\t1,234\n", {"--decimal", "comma"}).out, HasSubstr("\t1.234\n"));
    EXPECT_THAT(convert("a pp b 7\n", {"--target-column", "3", "--type-column", "2"}).out,
                HasSubstr("a\tb\t7\tpp\n"));
    EXPECT_THAT(convert("a b\nb a\na a\n").err, AllOf(HasSubstr("1 loop"), HasSubstr("1 repeat")));
    EXPECT_THAT(convert("a b\nb a\n", {"--combine", "sum"}).out, HasSubstr("a\tb\t2\n"));
}

TEST(GraphInput, OneOddCellMisleadsNoRule) {
    EXPECT_THAT(convert("a\tb\t1.234\t0,5\n").err, HasSubstr("--decimal"));
    EXPECT_THAT(convert("a,b\nb,c&amp;d\nc,d\n").out, HasSubstr("b\tc&amp;d\n"));
    EXPECT_THAT(convert("a\tb\t1,234.5\n").out, HasSubstr("\t1234.5\n"));
    EXPECT_THAT(convert("a b #DIV/0!\nb c 1\n").err, HasSubstr("input:1: taken as a header"));
    EXPECT_THAT(convert("\"a\nb\"\tc\t1\nc\td\t2\n").err, HasSubstr("input:1: a quote"));
    EXPECT_THAT(convert("a\tb\t90\t1,500\t1.0\t0\t1\t50\t1\t50\t0\t77\n").out, HasSubstr("a\tb\t77\n"));
}

TEST(GraphInput, OtherFormatsAreToldFromContent) {
    const auto hit = [](const std::string& ends, const std::string& bits) {
        return ends + "\t90.1\t50\t1\t0\t1\t50\t1\t50\t1e-20\t" + bits + "\n";
    };
    const std::string standard = hit("1\t1", "200") + hit("1\t2", "80") + hit("2\t1", "75");
    const std::string commented =
        "# BLASTP 2.12.0+\n# Fields: query acc.ver, bit score, subject acc.ver\n1\t99\t1\n1\t80\t2\n# BLAST "
        "processed\n";
    for (const std::string& content :
         Words{standard, commented, "query\ttarget\tevalue\tbits\n1\t2\t0\t80\n",
               "1\t100\t0\t90\t+\t2\t100\t10\t100\t80\t90\t255\n",
               "%%MatrixMarket matrix coordinate real symmetric\n% note\n2 2 1\n2 1 8e1\n"}) {
        EXPECT_EQ(convert(content).out, "source\ttarget\tweight\n1\t2\t80\n") << content;
    }
    EXPECT_EQ(convert("a\ta\t0\t9\na\tb\t0\t8\n", {"--columns", "6 qseqid sseqid evalue bitscore"}).out,
              "source\ttarget\tweight\na\tb\t8\n");
    EXPECT_EQ(convert("H\tVN:Z:1.0\nS\ta\tAC\nS\tb\t*\nL\ta\t+\tb\t-\t1M\n").out, "source\ttarget\na\tb\n");
    EXPECT_EQ(convert("S\tL\t1\nL\tH\t2\n").out, "source\ttarget\tweight\nS\tL\t1\nL\tH\t2\n");
    EXPECT_EQ(convert("%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n", {"--directed"}).out,
              "source\ttarget\n1\t2\n2\t1\n");
}

TEST(GraphInput, AFaultyFileOfAnotherFormatIsNoEdgeList) {
    for (const std::string banner : {"%MatrixMarket", "%% MatrixMarket", " %%matrixmarket", "%%MatrixMarkt",
                                     "% made by hand\n%%MatrixMarket", "MatrixMarket"}) {
        EXPECT_EQ(convert(banner + " matrix coordinate real general\n2 2 1\n1 2 5\n").out,
                  "source\ttarget\tweight\n1\t2\t5\n")
            << banner;
    }
    for (const auto& [content, cause] : std::vector<std::pair<std::string, std::string>>{
             {"%MatrixMarket matrix coordinate rael general\n2 2 1\n1 2 5\n",
              "input:1: a graph needs the banner"},
             {"a,100,0,90,+,b,100,10,100,80,90,255\n", "input:1: this looks like PAF"},
             {"a\t100.0\t0\t90\t+\tb\t100\t10\t100\t80\t90\t255\n", "input:1: this looks like PAF"},
             {"S\ta\tAC\nS\tb\tGT\nACGT ACGT\n", "input:3: 'ACGT ACGT' is no GFA record"},
             {"target,weight\na,1\n", "both a node and the weight"}}) {
        EXPECT_THAT(errors_of(convert(content)), ElementsAre(HasSubstr(cause))) << content;
    }
}

TEST(GraphInput, OddSpacesMakeNoSecondNode) {
    EXPECT_EQ(convert("E coli\tx\nE\u00a0coli\ty\u200bz\n").out, "source\ttarget\nE coli\tx\nE coli\tyz\n");
}

TEST(GraphInput, ErrorsNameTheLineAndTheCause) {
    const std::string matrix = "%%MatrixMarket matrix coordinate real general\n";
    for (const auto& [content, cause] :
         std::vector<std::pair<std::string, std::string>>{{"a b 1\nb c -2\n", "negative"},
                                                          {"a b 1\nb c NaN\n", "missing"},
                                                          {"a b 1\nb c\n", "missing"},
                                                          {"a b 1\nb c inf\n", "not a finite number"},
                                                          {"a\tb\t1\nb\tc\t1,234\n", "--decimal"},
                                                          {"a b\nc\n", "--nodes"},
                                                          {"a,b\n\"c,d\n", "quote"},
                                                          {"source,target,weight\na,b,0,5\n", "4 columns"},
                                                          {matrix + "2 3 0\n", "square"},
                                                          {matrix + "2 2 2\n1 2 1\n", "cut off"}}) {
        const Outcome outcome = convert(content);
        EXPECT_EQ(outcome.status, 1) << content;
        EXPECT_THAT(errors_of(outcome), ElementsAre(AllOf(HasSubstr("input:2: "), HasSubstr(cause))));
    }
    std::string late;
    for (int line = 0; line < 100'000; ++line) late += "a b 1\n";
    EXPECT_THAT(errors_of(convert(late + "a b NA\n", {}, 3)), ElementsAre(HasSubstr("input:100001: ")));
}

TEST(GraphInput, AnIndexReadsAsItsGfaExport) {
    const TempDir dir;
    const std::string index = dir.path("index.h5");
    const std::string bubble = ">one\nACGGTCATTGCAGATTCCGAGCTAA\n>two\nACGGTCATTGCATATTCCGAGCTAA\n";
    output_of({"build", dir.write("bubble.fa", bubble), "-k", "9", "-o", index});
    output_of({"export", index, "--format", "gfa", "-o", dir.path("graph.gfa")});
    const std::string edges = output_of({"graph", "convert", dir.path("graph.gfa")});
    EXPECT_EQ(std::ranges::count(edges, '\n'), 5);
    for (const unsigned ranks : {0U, 3U}) EXPECT_EQ(output_of({"graph", "convert", index}, ranks), edges);
}

TEST(GraphInput, AStoredGraphKeepsLoneNodesAndNoticesDamage) {
    const TempDir dir;
    const std::string stored = dir.path("graph.h5");
    output_of({"graph", "convert", dir.write("edges", "first second\n"), "--nodes",
               dir.write("nodes", "name\nlone\n"), "-o", stored});
    EXPECT_EQ(output_of({"graph", "centrality", stored, "--measure", "degree"}),
              "node\tvalue\nlone\t0\nfirst\t1\nsecond\t1\n");
    std::string bytes = read_file(stored);
    bytes.at(bytes.find("second")) ^= 1;
    EXPECT_THAT(errors_of(run({"graph", "report", dir.write("damaged.h5", bytes)})),
                ElementsAre(HasSubstr("checksum")));

    output_of({"graph", "convert", dir.write("empty", ""), "-o", stored});
    EXPECT_EQ(output_of({"graph", "report", stored}), "The graph is empty.\n");
}

}  // namespace
}  // namespace chromawalk::test
