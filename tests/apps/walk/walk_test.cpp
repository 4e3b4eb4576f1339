#include <gmock/gmock.h>

#include "support/program.hpp"
#include "support/temp_dir.hpp"

namespace chromawalk::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using Words = std::vector<std::string>;

Outcome walk_on(std::string_view content, Words options = {}, unsigned ranks = 0) {
    const TempDir dir;
    options.insert(options.begin(), {"walk", dir.write("input", content)});
    return run(options, ranks);
}

TEST(WalkCommand, AWalkEndsAtItsLengthOrAtADeadEnd) {
    EXPECT_EQ(walk_on("a b\nb c\nc d\n", {"--directed", "--length", "3"}).out, "a\tb\tc\nb\tc\td\nc\td\nd\n");
    EXPECT_EQ(walk_on("a b\n", {"--length", "2", "--walks-per-node", "2"}).out, "a\tb\nb\ta\na\tb\nb\ta\n");
}

TEST(WalkCommand, NamesStayText) {
    const std::string name(40, 'x');
    EXPECT_EQ(walk_on("01\t=1\n" + name + "\té b\n", {"--length", "2", "--no-header"}).out,
              "01\t'=1\n'=1\t01\n" + name + "\té b\né b\t" + name + "\n");
}

TEST(WalkCommand, AnEmptyGraphHasNoWalks) {
    const TempDir dir;
    for (const std::string& output : {dir.path("walks.tsv"), dir.path("walks.h5")}) {
        const Outcome outcome = walk_on("", {"-o", output});
        EXPECT_EQ(outcome.status, 0) << outcome.err;
    }
    EXPECT_EQ(read_file(dir.path("walks.tsv")), "");
    EXPECT_THAT(read_file(dir.path("walks.h5")), HasSubstr("chromawalk-walks"));
}

TEST(WalkCommand, FilesAreEqualOnAnyRanksThreadsAndPartition) {
    const TempDir dir;
    std::string edges;
    for (unsigned i = 0; i < 900; ++i) {
        edges += std::to_string(i % 101) + ' ' + std::to_string(i * i % 89) + ' ' +
                 std::to_string(1 + i % 7) + '\n';
    }
    const std::string input = dir.write("edges.txt", edges);
    for (const std::string& output : {dir.path("walks.tsv"), dir.path("walks.h5")}) {
        const auto file_of = [&](const std::string& partition, const std::string& threads, unsigned ranks) {
            output_of({"walk", input, "--length", "12", "-p", "0.5", "-q", "3", "--partition", partition,
                       "-t", threads, "-o", output},
                      ranks);
            return read_file(output);
        };
        const std::string lone = file_of("auto", "3", 0);
        EXPECT_TRUE(file_of("replicate", "1", 2) == lone);
        EXPECT_TRUE(file_of("shard", "2", 3) == lone);
    }
}

TEST(WalkCommand, OrientedWalksFollowTheStrandsOfGfa) {
    const std::string gfa = "L\ta\t+\tb\t-\t0M\nS\ta\tAC\nS\tb\tGT\nS\tc\t*\nS\td\tA\nL\tc\t-\tb\t+\t*\n";
    const std::string walks = "a+\tb-\tc+\na-\nb+\ta-\nb-\tc+\nc+\nc-\tb+\ta-\nd+\nd-\n";
    EXPECT_EQ(walk_on(gfa, {"--oriented"}).out, walks);
    EXPECT_EQ(walk_on(gfa, {"--oriented", "--partition", "shard"}, 3).out, walks);
    EXPECT_EQ(walk_on("S\ta\tAC\nL\ta\t+\ta\t-\t0M\n", {"--oriented"}).out, "a+\ta-\na-\n");
}

TEST(WalkCommand, OrientedWalksFollowTheDovetailsOfPaf) {
    const std::string paf =
        "a\t9000\t6000\t9000\t-\tb\t9000\t6000\t9000\t2900\t3000\t60\n"  // a+ b-
        "c\t9000\t0\t3000\t-\tb\t9000\t0\t3000\t2900\t3000\t60\n"        // b- c+
        "d\t2000\t0\t2000\t+\ta\t9000\t3000\t5000\t1900\t2000\t60\n"     // contained
        "a\t9000\t4000\t5000\t+\tc\t9000\t4000\t5000\t900\t1000\t60\n";  // internal
    const Outcome outcome = walk_on(paf, {"--oriented"});
    EXPECT_EQ(outcome.out, "a+\tb-\tc+\na-\nb+\ta-\nb-\tc+\nc+\nc-\tb+\ta-\nd+\nd-\n");
    EXPECT_THAT(outcome.err, HasSubstr("2 line(s) without a dovetail"));
    EXPECT_EQ(walk_on(paf, {"--oriented", "--unweighted"}).out, outcome.out);
}

TEST(WalkCommand, BadUsageNamesTheOption) {
    for (const Words& options :
         {Words{"-p", "0"}, Words{"-q", "nan"}, Words{"-q", "inf"}, Words{"--length", "0"},
          Words{"--walks-per-node", "0"}, Words{"--max-neighbours", "0"}, Words{"--oriented"}}) {
        const Outcome outcome = walk_on("a b\n", options);
        EXPECT_EQ(outcome.status, 2);
        EXPECT_THAT(errors_of(outcome), ElementsAre(HasSubstr(options.front())));
    }
}

TEST(WalkCommand, BadInputLeavesAnOlderResult) {
    const TempDir dir;
    const std::string output = dir.write("walks.h5", "older");
    const Outcome outcome = walk_on("S\ta\tAC\nL\ta\t?\ta\t+\t0M\n", {"--oriented", "-o", output}, 2);
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(errors_of(outcome), ElementsAre(AllOf(HasSubstr("input:2:"), HasSubstr("?"))));
    EXPECT_EQ(read_file(output), "older");
}

}  // namespace
}  // namespace chromawalk::test
