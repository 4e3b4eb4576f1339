#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "chromawalk/io/graph/stored_graph.hpp"
#include "support/program.hpp"
#include "support/temp_dir.hpp"

namespace chromawalk::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using Words = std::vector<std::string>;

class GraphTypes : public testing::Test {
protected:
    /// Runs a graph command, and gives the rows under its header with blanks for tabs and commas for line
    /// ends.
    static Outcome graph(Words arguments, unsigned ranks = 0) {
        arguments.insert(arguments.begin(), "graph");
        arguments.insert(arguments.end(), {"--type-column", "4", "--quiet"});
        Outcome outcome = run(arguments, ranks);
        EXPECT_EQ(outcome.status, 0) << outcome.err;
        outcome.out.erase(0, outcome.out.find('\n') + 1);
        std::ranges::replace(outcome.out, '\t', ' ');
        std::ranges::replace(outcome.out, '\n', ',');
        return outcome;
    }

    static nlohmann::json report(Words arguments) {
        arguments.insert(arguments.begin(), {"graph", "report", "--json"});
        return nlohmann::json::parse(output_of(arguments));
    }

    const TempDir dir;
    const std::string edges = dir.write(
        "edges", "a b 5 binds\nb a 1 treats\na b 2 treats\nc b 3 treats\nd d 1 binds\nd d 4 treats\n");
    const std::string all = "a b 5 binds,a b 2 treats,b c 3 treats,d d 1 binds,d d 4 treats,";
    const std::string stored = dir.path("graph.h5");
};

TEST_F(GraphTypes, AMergeThatLosesTypesWarnsOnce) {
    const std::string warning = fmt::format(
        "warning: {}: 2 typed edges dropped, since a pair of nodes keeps only one type (pass --multigraph to "
        "keep them all)\n",
        edges);
    EXPECT_EQ(graph({"convert", edges}).err, warning);
    EXPECT_EQ(graph({"convert", edges}, 2).err, warning);
    EXPECT_EQ(graph({"convert", edges, "-o", stored}, 3).err, warning);
    EXPECT_EQ(graph({"convert", edges, "--multigraph"}).err, "");
    EXPECT_EQ(graph({"convert", dir.write("repeats", "a b 1 p\nb a 2 p\n")}).err, "");
    EXPECT_THAT(graph({"combine", dir.path("repeats"), dir.write("other", "a b 1 q\n")}).err,
                HasSubstr("the union: 1 typed edge dropped"));
    EXPECT_THAT(run({"graph", "convert", dir.write("untyped", "a b\n"), "--multigraph"}).err,
                HasSubstr("without edge types"));
}

TEST_F(GraphTypes, ATypeFilterSeesEveryTypedEdge) {
    const Outcome treats = graph({"filter", edges, "--edge-type", "treats"});
    EXPECT_EQ(treats.out, "a b 2 treats,b c 3 treats,d d 4 treats,");
    EXPECT_EQ(treats.err, "");
    EXPECT_EQ(graph({"filter", edges, "--edge-type", "treats", "--combine", "sum", "--max-weight", "3"}).out,
              "a b 3 treats,b c 3 treats,");
    graph({"filter", edges, "--edge-type", "treats", "-o", stored});
    EXPECT_EQ(report({stored})["multigraph"], false);

    const Outcome lossy =
        graph({"filter", dir.write("lists", "a b 1 p\na b 2 p|q\na b 3 r\n"), "--edge-type", "p"});
    EXPECT_EQ(lossy.out, "a b 2 p|q,");
    EXPECT_THAT(lossy.err, HasSubstr("1 typed edge dropped"));
}

TEST_F(GraphTypes, CommandsCarryTheTypedEdgesOfAMultigraph) {
    EXPECT_EQ(graph({"convert", edges, "--multigraph"}).out, all);
    EXPECT_EQ(graph({"filter", edges, "--multigraph", "--max-weight", "2"}).out, "a b 2 treats,d d 1 binds,");
    EXPECT_EQ(graph({"spanning-tree", edges, "--multigraph"}).out, "a b 2 treats,b c 3 treats,");
    EXPECT_EQ(graph({"combine", edges, dir.write("other", "b a 1 treats\nb c 1 binds\n"), "--multigraph",
                     "--operation", "difference"})
                  .out,
              "a b 5 binds,b c 3 treats,d d 1 binds,d d 4 treats,");
    EXPECT_THAT(
        graph({"holdout", edges, "--multigraph", "--scheme", "kfold", "--holdouts", "3", "--negatives", "0"})
            .out,
        testing::ContainsRegex("a b 5 binds . test 1,a b 2 treats . test 1,"));
    EXPECT_EQ(output_of({"walk", edges, "--type-column", "4", "--combine", "mean", "--multigraph"}),
              output_of({"walk", edges, "--type-column", "4", "--combine", "mean"}));
}

TEST_F(GraphTypes, OnlyAStoredMultigraphHasTheNewVersionAndItNeedsNoFlag) {
    const auto version = [&] { return io::StoredGraph(stored).store().number("format_version"); };
    graph({"convert", edges, "-o", stored});
    EXPECT_EQ(version(), 1U);
    EXPECT_EQ(graph({"combine", stored, edges, "--multigraph"}).out, all);

    graph({"convert", edges, "--multigraph", "-o", stored}, 3);
    EXPECT_EQ(version(), 2U);
    EXPECT_EQ(graph({"convert", stored}).out, all);
    EXPECT_EQ(graph({"filter", stored, "--edge-type", "binds", "--unweighted"}).out, "a b binds,d d binds,");
    EXPECT_EQ(
        output_of({"graph", "combine", stored, dir.write("pairs", "b a\n"), "--operation", "intersection"}),
        "source\ttarget\tweight\ttype\na\tb\t5\tbinds\na\tb\t2\ttreats\n");
}

TEST_F(GraphTypes, ANodeMayHaveSeveral) {
    const std::string nodes =
        dir.write("nodes", "id\ttype\na\tGene|Thing\nb\tDrug\nc\tDrug\nb\tGene\nb\tGene|Drug\nb\t\n");
    graph({"convert", edges, "--nodes", nodes, "-o", stored});
    EXPECT_EQ(report({stored})["node_types"], nlohmann::json({{"Gene", 2}, {"Drug", 2}, {"Thing", 1}}));
    EXPECT_EQ(graph({"filter", stored, "--node-type", "Gene"}).out, "a b 5 binds,");
    EXPECT_EQ(graph({"filter", stored, "--node-type", "Drug"}).out, "b c 3 treats,");

    const std::string other = dir.path("other.h5");
    graph({"convert", edges, "--nodes", dir.write("more", "a\tDrug\n"), "-o", other});
    graph({"combine", stored, other, "-o", dir.path("union.h5")});
    EXPECT_EQ(report({dir.path("union.h5")})["node_types"]["Drug"], 3);
}

TEST_F(GraphTypes, TheReportNamesAndCountsThem) {
    graph({"convert", edges, "--multigraph", "--nodes", dir.write("nodes", "e\tGene\nf\tGene|Drug\n"), "-o",
           stored});
    const nlohmann::json found = report({stored});
    const auto expected =
        nlohmann::json::parse(R"({"edges": 5, "distinct_pairs": 3, "self_loops": 2, "max_degree": 2,
        "edge_types": {"treats": 3, "binds": 2}, "edge_type_count": 2, "node_types": {"Gene": 2, "Drug": 1},
        "node_type_count": 2, "median_degree": 1, "singletons": 2, "singletons_with_self_loops": 1})");
    for (const auto& [key, value] : expected.items()) EXPECT_EQ(found.at(key), value) << key;
    EXPECT_THAT(
        output_of({"graph", "report", stored}),
        AllOf(HasSubstr("The edge types are treats (3 edges) and binds (2 edges)."),
              HasSubstr("1 node has several types. 4 nodes have no type."),
              HasSubstr("the median degree is 1."), HasSubstr("2 singletons (isolated nodes): e and f.")));
    EXPECT_EQ(report({dir.write("untyped", "a b\n")})["edge_types"], nlohmann::json::object());
}

TEST_F(GraphTypes, LongListsAreCutAndTheirNamesStayText) {
    std::string text;
    for (unsigned type = 0; type < 1200; ++type) text += fmt::format("a\tb\t1\t<i>\\{}&\n", type);
    graph({"convert", dir.write("many", text), "--multigraph", "-o", stored});
    const nlohmann::json types = report({stored})["edge_types"];
    EXPECT_EQ(types.size(), 1200U);
    EXPECT_EQ(types.at("<i>\\7&"), 1);
    EXPECT_THAT(output_of({"graph", "report", stored, "--html", dir.path("page.html")}),
                HasSubstr("and 1,192 more."));
    EXPECT_THAT(
        read_file(dir.path("page.html")),
        AllOf(HasSubstr("&#60;i&#62;\\0&#38;</td>"), HasSubstr("The last 200 are"), Not(HasSubstr("<i>"))));
}

}  // namespace
}  // namespace chromawalk::test
