#include <algorithm>
#include <filesystem>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "support/program.hpp"
#include "support/temp_dir.hpp"

namespace chromawalk::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

const std::string small_gfa =
    "L\tb\t+\ta\t-\t2M1I\tID:Z:x\n"
    "P\tp\tb+,a-\t*\n"
    "S\ta\tACGTT\tdp:f:2.5\n"
    "S\tb\t*\tLN:i:7\n"
    "S\t=c,d\t*\n"
    "L\ta\t+\tb\t-\t1D2M\n"
    "L\tb\t-\tb\t+\t*\n"
    "L\t=c,d\t+\t=c,d\t+\t0M\n";

const std::string small_paf =
    "a\t1000\t600\t1000\t+\tb\t900\t0\t390\t380\t400\t0\ttp:A:S\n"
    "c\t800\t500\t800\t-\tb\t900\t600\t900\t300\t300\t0\n"
    "d\t200\t0\t200\t-\ta\t1000\t100\t300\t200\t200\t0\n"
    "a\t1000\t400\t500\t+\tc\t800\t400\t500\t100\t100\t0\n"
    "a\t1000\t0\t1000\t+\ta\t1000\t0\t1000\t1000\t1000\t0\n"
    "e\t50\t0\t0\t*\t*\t0\t0\t0\t0\t0\t0\n";

TEST(OverlapCommand, GfaKeepsItsTextAndReadsBackEqual) {
    const TempDir folder;
    const std::string expected =
        "H\tVN:Z:1.0\nS\ta\tACGTT\tLN:i:5\tdp:f:2.5\nS\tb\t*\tLN:i:7\nS\t=c,d\t*\n"
        "L\tb\t+\ta\t-\t2M1I\tID:Z:x\nL\tb\t-\tb\t+\t*\nL\t=c,d\t+\t=c,d\t+\t0M\nP\tp\tb+,a-\t*\n";
    for (const char* name : {"dga", "dgs", "dgf", "bg", "uga"}) {
        for (const std::string& text : {small_gfa, expected}) {
            EXPECT_EQ(output_of({"overlap", "convert", folder.write("in", text), "--representation", name}),
                      expected);
        }
    }
}

TEST(OverlapCommand, PafIsClassifiedAndConverted) {
    const TempDir folder;
    const std::string path = folder.write("in", small_paf);
    EXPECT_THAT(
        output_of({"overlap", "stats", path}),
        AllOf(HasSubstr("reads\t5\nbases\t2950\noverlaps\t2\ndead_ends\t6\nmax_degree\t1\ncomponents\t3\n"),
              HasSubstr("alignments\t5\ndovetail\t2\ncontained\t1\ninternal\t1\nskipped\t1\n")));
    EXPECT_THAT(output_of({"overlap", "stats", path, "--json"}), testing::StartsWith("{\n  \"reads\": 5,\n"));
    const std::string converted = output_of({"overlap", "convert", path});
    EXPECT_THAT(converted, testing::EndsWith("L\ta\t+\tb\t+\t390M10D\nL\tb\t+\tc\t-\t300M\n"));
    EXPECT_EQ(output_of({"overlap", "convert", folder.write("again", converted)}), converted);
}

TEST(OverlapCommand, CheckWalkSaysWhereAWalkFails) {
    const TempDir folder;
    const std::string graph = folder.write("graph", small_gfa);
    const std::string walks =
        folder.write("walks", "b+ , a-\n>a<b\ngap\ta+,b+\na+,b-,b+\nb+,z+\n\n=c,d+,=c,d+\n");
    const std::string header = "walk\tvalid\tstep\tread\treason\n";
    EXPECT_EQ(output_of({"overlap", "check-walk", graph, "--walks", walks}),
              header +
                  "1\tyes\tNA\tNA\tNA\n2\tyes\tNA\tNA\tNA\ngap\tno\t2\tb+\tno_overlap\n"
                  "4\tno\t3\tb+\tboth_orientations\n5\tno\t2\tz+\tunknown_read\n7\tyes\tNA\tNA\tNA\n");
    EXPECT_THAT(output_of({"overlap", "check-walk", graph, "--walks", walks, "--simple"}),
                HasSubstr("7\tno\t2\t'=c,d+\trepeated_read\n"));
    EXPECT_EQ(output_of({"overlap", "check-walk", graph, "--walks", graph}), header + "p\tyes\tNA\tNA\tNA\n");
    EXPECT_THAT(
        errors_of(run({"overlap", "check-walk", graph, "--walks", folder.write("bad", "a+\na+,b\n")})),
        ElementsAre(HasSubstr("bad:2: the step 'b' has no orientation")));
}

TEST(OverlapCommand, LayoutOfGfaUsesItsSequencesOrTheReads) {
    const TempDir folder;
    const std::string graph = folder.write("graph", "S\ta\tAACCG\nS\tb\tyTCGG\nL\ta\t+\tb\t-\t3M\n");
    EXPECT_EQ(output_of({"overlap", "layout", graph, "--max-tip", "0", "--placements", folder.path("table")}),
              "H\tVN:Z:1.0\nS\tutg000001l\tAACCGAr\tLN:i:7\tnr:i:2\n");
    EXPECT_THAT(read_file(folder.path("table")), testing::EndsWith("utg000001l\t2\tb\treverse\t0\t5\n"));
    const auto errors_with = [&](const std::string& reads) {
        return errors_of(
            run({"overlap", "layout", graph, "--max-tip", "0", "--reads", folder.write("reads", reads)}));
    };
    EXPECT_THAT(errors_with(">a\nAACCG\n"), ElementsAre(HasSubstr("the read 'b' is missing")));
    EXPECT_THAT(errors_with(">a\nAACCG\n>b\nAC\n"),
                ElementsAre(HasSubstr("reads:3: 'b' has 2 bases here and 5")));
}

TEST(OverlapCommand, ALengthWithoutASequenceTakesNoMemory) {
    const TempDir folder;
    const Outcome outcome =
        run({"overlap", "layout", folder.write("graph", "S\ta\t*\tLN:i:2000000000\n"), "--max-tip", "0"});
    EXPECT_THAT(outcome.out, HasSubstr("\t*\tLN:i:2000000000\t"));
    EXPECT_THAT(outcome.err, testing::ContainsRegex("peak memory [0-9.]+ MB"));
}

TEST(OverlapCommand, BadInputNamesItsLineAndLeavesNoFile) {
    const TempDir folder;
    const std::vector<std::pair<std::string, std::string>> cases{
        {small_paf + "a\t1000\t0\n", "in:7: PAF needs 12 tab-separated columns, this line has 3"},
        {small_paf + "a\t1e3\t0\n", "in:7: the query length is '1e3'"},
        {small_paf + "a\t99999999999\t0\n", "in:7: the query length is '99999999999'"},
        {small_paf + "a\t1000\t0\t1001\t+\n", "in:7: the alignment 0-1001 does not lie within 'a'"},
        {small_paf + "a\t1000\t0\t10\tx\n", "in:7: the strand is 'x'"},
        {small_gfa + "L\ta\t+\tz\t+\t*\n", "in:9: no S line defines the segment 'z'"},
        {small_gfa + "P\tq\ta+,z-\t*\n", "in:9: no S line defines the segment 'z'"},
        {small_gfa + "L\ta\t+\tb\t+\t5\n", "in:9: the overlap is '5'"},
        {small_gfa + "L\ta\t+\tb\n", "in:9: an orientation is missing"},
        {small_gfa + "S\tb\tAC\n", "in:9: 'b' has two lengths, 7 and 2"},
        {small_gfa + "S\te\tAC\tLN:i:3\n", "in:9: 'e' has two lengths, 2 and 3"},
        {small_gfa + "l\ta\t+\tb\t+\t*\n", "in:9: 'l' is no GFA record type"},
        {small_paf + "\xd0\xe8\xec\xe5\xf0\t10\n", "in:7: unknown text encoding"},
        {small_gfa + std::string(600, '\n') + std::string("S\tx\0y\t*\n", 8), "in:609: byte 0x00"},
        {"L\ta\t+\tb\t-\t4304:\tL1:i:123\n", "in:1: the overlap is '4304:', as in miniasm's string graph"},
        {"H\tVN:Z:2.0\n", "in:1: this is GFA 2"}};
    for (const auto& [text, message] : cases) {
        const Outcome outcome =
            run({"overlap", "convert", folder.write("in", text), "-o", folder.path("out")});
        EXPECT_EQ(outcome.status, 1);
        EXPECT_THAT(errors_of(outcome), ElementsAre(HasSubstr(message)));
        EXPECT_FALSE(std::filesystem::exists(folder.path("out")));
    }
    EXPECT_THAT(errors_of(run({"overlap", "stats", folder.write("in", cases[5].first)}, 3)),
                ElementsAre(HasSubstr(cases[5].second)));
}

TEST(OverlapCommand, MiniasmsOwnLinesArePassedOver) {
    const TempDir folder;
    const std::string segment = "S\tutg000001l\tACGTACGTAA\tLN:i:10\n";
    const std::string plain = folder.write("plain.gfa", segment);
    const std::string whole =
        folder.write("whole.gfa", segment +
                                      "a\tutg000001l\t0\trd1:1-10\t+\t10\n"
                                      "x\tutg000001l\t10\t1\t0\t0\trd1:1-10\t+\trd1:1-10\t+\n");
    EXPECT_EQ(output_of({"overlap", "stats", whole}), output_of({"overlap", "stats", plain}));
    EXPECT_EQ(output_of({"graph", "report", whole, "--json"}),
              output_of({"graph", "report", plain, "--json"}));
    EXPECT_EQ(output_of({"walk", whole, "--oriented"}), "utg000001l+\nutg000001l-\n");
}

TEST(OverlapCommand, MiniasmsAssemblyKeepsItsSegments) {
    if (shell("command -v minimap2 && command -v miniasm").status != 0)
        GTEST_SKIP() << "minimap2 or miniasm is not installed";
    const std::string reads = data_file("long_reads");
    if (reads.empty()) GTEST_SKIP() << "the data cannot be fetched";
    const TempDir folder;
    const std::string assembly = folder.write(
        "miniasm.gfa",
        shell(fmt::format("minimap2 -x ava-ont {0} {0} >{1} && miniasm -c1 -e1 -s500 -1 -2 -f {0} {1}",
                          quote(reads), quote(folder.path("paf"))))
            .out);
    ASSERT_THAT(read_file(assembly), AllOf(HasSubstr("\na\t"), HasSubstr("\nx\t")));
    const std::string converted = folder.write("converted.gfa", output_of({"overlap", "convert", assembly}));
    const auto segments_of = [](const std::string& path) { return shell("grep ^S " + quote(path)).out; };
    EXPECT_THAT(segments_of(assembly), HasSubstr("utg000001"));
    EXPECT_TRUE(segments_of(converted) == segments_of(assembly));
}

TEST(OverlapCommand, RealOverlapsGiveOneGraphOnAnyRanks) {
    if (shell("command -v minimap2").status != 0) GTEST_SKIP() << "minimap2 is not installed";
    const std::string reads = data_file("long_reads");
    if (reads.empty()) GTEST_SKIP() << "the data cannot be fetched";
    const Outcome mapped = shell("minimap2 -x ava-ont " + quote(reads) + " " + quote(reads));
    const auto alignments = std::ranges::count(mapped.out, '\n');
    ASSERT_GT(alignments, 3000) << mapped.err;
    const TempDir folder;
    const std::string path = folder.write("plasmids.paf", mapped.out);
    EXPECT_THAT(output_of({"overlap", "stats", path}),
                HasSubstr("alignments\t" + std::to_string(alignments) + "\n"));
    EXPECT_EQ(output_of({"overlap", "convert", path, "--representation", "bg"}, 3),
              output_of({"overlap", "convert", path}));
}

}  // namespace
}  // namespace chromawalk::test
