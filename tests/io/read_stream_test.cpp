#include "chromawalk/io/sequence/read_stream.hpp"

#include <vector>

#include <fmt/format.h>

#include "support/temp_dir.hpp"
#include "text_samples.hpp"

namespace chromawalk::test {
namespace {

class ReadStreams : public testing::Test {
protected:
    static constexpr unsigned k = 5;

    /// Each read as its name, a blank and its letters. Pieces are checked and joined.
    static std::vector<std::string> drain(io::ReadStream& stream, std::size_t longest, std::size_t bytes) {
        std::vector<std::string> lines;
        bool goes_on = false;
        for (io::Reads reads; (reads = stream.next(bytes)).size() > 0; goes_on = reads.is_cut) {
            EXPECT_EQ(reads.offset > 0, goes_on);
            EXPECT_TRUE(!reads.is_piece() || reads.size() == 1);
            for (std::size_t i = 0; i < reads.size(); ++i) {
                const std::string_view letters = reads.letters(i);
                EXPECT_LE(letters.size(), longest + 1);  // with the N between mates
                if (!goes_on) lines.push_back(fmt::format("{} ", reads.name(i)));
                const std::string_view overlap = letters.substr(0, goes_on ? k - 1 : 0);
                EXPECT_EQ(lines.back().substr(reads.name(i).size() + 1 + reads.offset), overlap);
                lines.back() += letters.substr(overlap.size());
            }
        }
        EXPECT_FALSE(goes_on);
        return lines;
    }

    static std::vector<std::string> read(std::vector<io::ReadSource> sources, std::size_t longest = 1000,
                                         std::size_t bytes = 1000) {
        io::ReadStream stream(std::move(sources), longest, k);
        return drain(stream, longest, bytes);
    }

    TempDir dir;
};

TEST_F(ReadStreams, APairIsOneReadNamedAsItsFirstMate) {
    const std::string first = dir.write("1.fa", ">a/1 x\nAC\n>b\n\n>c/2\nA\n");
    const std::string second = dir.write("2.fq.gz", gzip("@a/2\nGT\n+\nII\n@other\nT\n+\nI\n@c/1\n\n+\n\n"));
    const std::string both = dir.write("both.fa", ">d/1\nAA\n>d/2\nCC\n");
    EXPECT_THAT(
        read({{{first, second}, true}, {{dir.write("empty", "")}, true}, {{both}, true}, {{both}, false}}),
        testing::ElementsAre("a ACNGT", "b NT", "c/2 AN", "d AANCC", "d/1 AA", "d/2 CC"));
}

TEST_F(ReadStreams, ALoneMateIsNamedByFileAndLine) {
    const std::string two = dir.write("two.fa", ">a\nA\n>b\nC\n");
    const std::string three = dir.write("three.fa", ">a\nA\nA\n>b\nC\n>c\nG\n");
    const std::string lone = three + ":6: this read has no mate";
    const auto of_two_files = fails_with(fmt::format("{}, since {} ends after 2 reads", lone, two));
    const auto reading = [&](const std::vector<std::string>& paths) {
        return [=] { return read({{{two, two}, true}, {paths, true}}); };
    };
    EXPECT_THAT(reading({two, three}), of_two_files);
    EXPECT_THAT(reading({three, two}), of_two_files);
    EXPECT_THAT(reading({three}), fails_with(lone + " (one file for --paired"));
}

TEST_F(ReadStreams, LongReadsAndPairsComeInPiecesThatOverlap) {
    std::mt19937 random(1);
    std::string text;
    std::vector<std::string> singles;
    std::vector<std::string> pairs;
    for (unsigned i = 0; i < 200; ++i) {
        const std::string letters = random_text(random, random() % 45, "ACGT");
        text += fmt::format(">r{}\n{}\n{}\n", i, letters.substr(0, letters.size() / 2),
                            letters.substr(letters.size() / 2));
        singles.push_back(fmt::format("r{} {}", i, letters));
        if (i % 2 == 1) pairs.push_back(singles[i - 1] + "N" + letters);
    }
    const std::string path = dir.write("reads.fa", text);
    for (const std::size_t longest : {k + 1, 20U, 44U, 100U}) {
        for (const std::size_t bytes : {1, 500}) {
            EXPECT_EQ(read({{{path}, false}}, longest, bytes), singles) << longest;
            EXPECT_EQ(read({{{path}, true}}, longest, bytes), pairs) << longest;
        }
        io::ReadStream stream({{{path}, false}, {{path}, true}}, longest, k);
        EXPECT_EQ(stream.skip(290), 290U);
        EXPECT_EQ(drain(stream, longest, 500), std::vector(pairs.begin() + 90, pairs.end()));
        EXPECT_EQ(io::ReadStream({{{path}, true}}, longest, k).skip(1000), 100U);
    }
}

}  // namespace
}  // namespace chromawalk::test
