#include <array>
#include <filesystem>

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <unistd.h>

#include "chromawalk/io/system/descriptor.hpp"
#include "support/program.hpp"
#include "support/temp_dir.hpp"

namespace chromawalk::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using Words = std::vector<std::string>;

const std::string fixtures = CHROMAWALK_SOURCE_DIR "/tests/fixtures/";

/// Runs the program with `stream` led into a pipe whose reader has left.
Outcome run_into_closed_pipe(const Words& arguments, int stream) {
    std::array<int, 2> ends{};
    EXPECT_EQ(::pipe(ends.data()), 0);
    ::close(ends[0]);
    const io::Descriptor write_end(ends[1]);
    return shell(fmt::format("{} {}>&{}", command_for(arguments), stream, write_end.get()));
}

TEST(ClosedPipe, EndsEveryCommandQuietly) {
    const TempDir dir;
    const std::string index = fixtures + "v1-rowdiff-brwt.h5";
    const std::string graph = dir.write("edges.tsv", shell("cut -f1-3 " + quote(fixtures + "edges.tsv")).out);
    const std::string gfa = dir.write("graph.gfa", "S\ta\t" + std::string(300'000, 'A') + "\nP\tp\ta+\t*\n");
    for (Words command : std::vector<Words>{
             {"--help"},
             {"--version"},
             {"query", index, fixtures + "genes.fa"},
             {"stats", index},
             {"check", index},
             {"export", index},
             {"similarity", index},
             {"graph", "report", graph, "--html", dir.path("report.html")},
             {"graph", "convert", graph},
             {"graph", "centrality", graph, "--measure", "degree"},
             {"graph", "components", graph},
             {"graph", "paths", graph, "--source", "alpha"},
             {"graph", "spanning-tree", graph},
             {"graph", "cover", graph},
             {"graph", "filter", graph},
             {"graph", "combine", graph, graph, "--operation", "union"},
             {"graph", "holdout", graph, "--negatives", "0"},
             {"walk", graph, "--walks-per-node", "1000"},
             {"rwr", graph, "--queries", fixtures + "sets.gmt", "--replicates", "0", "--html",
              dir.path("rwr.html")},
             {"embed", graph, "--epochs", "1"},
             {"overlap", "stats", gfa},
             {"overlap", "convert", gfa},
             {"overlap", "check-walk", gfa, "--walks", gfa},
             {"overlap", "layout", gfa, "--max-tip", "0", "--placements", dir.path("placements.tsv")}}) {
        if (command.size() > 1) command.emplace_back("--quiet");
        const Outcome outcome = run_into_closed_pipe(command, STDOUT_FILENO);
        EXPECT_EQ(outcome.status, 0) << command_for(command);
        EXPECT_EQ(outcome.err, "") << command_for(command);
    }
    for (const char* name : {"report.html", "rwr.html", "placements.tsv"}) {
        EXPECT_TRUE(std::filesystem::exists(dir.path(name))) << name;
    }
}

TEST(ClosedLog, ChangesNeitherResultNorStatus) {
    const TempDir dir;
    const Words walk{"walk", fixtures + "edges.tsv"};
    const std::string expected = output_of(walk);
    EXPECT_EQ(run_into_closed_pipe(walk, STDERR_FILENO).out, expected);
    EXPECT_EQ(run_into_closed_pipe({"walk", dir.path("missing")}, STDERR_FILENO).status, 1);

    const Words report{"graph", "report", fixtures + "edges.tsv"};
    EXPECT_EQ(shell(fmt::format("{} -o {} 2>&-", command_for(report), quote(dir.path("report")))).status, 0);
    EXPECT_EQ(read_file(dir.path("report")), output_of(report));
}

class OddNames : public testing::Test {
protected:
    TempDir dir;
    std::string graph = dir.write(
        "graph.csv",
        "source,target\n=1+1,\"a\tb\"\n\"a\tb\",\"\"\"q\"\"\"\n\"\"\"q\"\"\",<script>\n<script>,=1+1\n");
    Words rwr{"rwr",       graph,
              "--queries", dir.write("sets.csv", "=<script>,=1+1\n"),
              "--species", dir.write("species.csv", "=1+1,@<script>\n")};
};

TEST_F(OddNames, StayTextInTables) {
    for (const Words& command : std::vector<Words>{{"graph", "convert", graph},
                                                   {"graph", "centrality", graph, "--measure", "degree"},
                                                   {"graph", "components", graph},
                                                   {"graph", "paths", graph, "--source", "=1+1"},
                                                   {"graph", "spanning-tree", graph},
                                                   {"graph", "holdout", graph, "--negatives", "0.25"},
                                                   {"walk", graph},
                                                   rwr}) {
        EXPECT_THAT(output_of(command),
                    AllOf(HasSubstr("'=1+1"), HasSubstr("a\\tb"), HasSubstr("'\"q\""), HasSubstr("<script>"),
                          Not(testing::ContainsRegex("(^|[\t\n])[=@\"]"))))
            << command_for(command);
    }
}

TEST_F(OddNames, StayTextInPages) {
    for (Words command : {Words{"graph", "report", graph}, rwr}) {
        command.insert(command.end(), {"--html", dir.path("page.html")});
        output_of(command);
        EXPECT_THAT(
            read_file(dir.path("page.html")),
            AllOf(HasSubstr("&#60;script&#62;"), HasSubstr("&#34;q&#34;"), Not(HasSubstr("<script>"))));
    }
}

TEST_F(OddNames, AreThemselvesAgainInOurOwnEdgeList) {
    output_of({"graph", "convert", graph, "-o", dir.path("again.tsv")});
    EXPECT_THAT(output_of({"graph", "paths", dir.path("again.tsv"), "--source", "=1+1", "--target", "\"q\""}),
                HasSubstr("\n'\"q\"\t2\t"));
}

TEST_F(OddNames, StayTextInAnswers) {
    const std::string genes = dir.write("genes.fa", ">=1+1\nACGGTCATGCA\n>\"q\"\u00a0note\nACGGTCATGCA\n");
    const std::string index = dir.path("index.h5");
    output_of({"build", genes, "-k", "11", "--label-by", "record", "--label-map",
               dir.write("map.csv", "=1+1,\"@a\tb\"\n"), "-o", index});
    EXPECT_THAT(output_of({"query", index, genes}),
                HasSubstr("\n'=1+1\t'@a\\tb\t1\t1\n'=1+1\t'\"q\"\t1\t1\n"));
    EXPECT_THAT(output_of({"similarity", index}), HasSubstr("\n'@a\\tb\t'\"q\"\t1\t1\n"));
}

TEST_F(OddNames, KeepTheirBlanksAsSpecies) {
    rwr.back() = dir.write("species.txt", "=1+1 Homo sapiens\n<script> Homo\u00a0sapiens\n");
    EXPECT_THAT(output_of(rwr), AllOf(HasSubstr("\tHomo sapiens\t1\n"), HasSubstr("\tHomo sapiens\t0\n")));
}

}  // namespace
}  // namespace chromawalk::test
