#include "chromawalk/io/sequence/sequence_reader.hpp"

#include <array>
#include <vector>

#include "support/temp_dir.hpp"
#include "text_samples.hpp"

namespace chromawalk::test {
namespace {

using namespace std::string_literals;
using Records = std::vector<std::pair<std::string, std::string>>;

Records records_of(const std::string& text, std::size_t limit = 1000) {
    const TempDir dir;
    io::SequenceReader reader(dir.write("in", text));
    Records records;
    while (reader.next_record()) {
        std::string& bases = records.emplace_back(reader.name(), "").second;
        for (bool ended = false; !ended;) {
            const std::size_t before = bases.size();
            ended = reader.append_bases(bases, limit);
            EXPECT_LE(bases.size() - before, limit);
        }
    }
    return records;
}

std::string wrapped(const std::string& text, std::size_t width) {
    std::string lines;
    for (std::size_t at = 0; at < text.size(); at += width) lines += text.substr(at, width) + '\n';
    return lines;
}

TEST(SequenceReader, ReadsUntidyFasta) {
    EXPECT_EQ(records_of("\n;note\n>  a\tone\nAC gt\t\n\n;note\n nRY-*.\n>empty\n>\nU\n >caf\xe9 x>y\nA"),
              (Records{{"a", "ACgtnRY-*."}, {"empty", ""}, {"", "U"}, {"café", "A"}}));
    EXPECT_EQ(records_of(""), Records{});
    EXPECT_EQ(records_of(" \n\n"), Records{});
}

TEST(SequenceReader, ReadsUntidyFastq) {
    EXPECT_EQ(records_of("@a x\nAC\nGT\n+a x\n@+\n@I \n\n@empty\n\n+\n\n@b\nN\n+\n>"),
              (Records{{"a", "ACGT"}, {"empty", ""}, {"b", "N"}}));
}

TEST(SequenceReader, ReturnsRandomRecordsAtAnyWidthAndLimit) {
    std::mt19937 random(11);
    for (int round = 0; round < 30; ++round) {
        const bool is_fastq = round % 2 == 1;
        const std::size_t width = std::array{3, 60, 16'384, 16'385, 1 << 30}[round % 5];
        Records expected;
        std::string text;
        for (int i = 0; i < 20; ++i) {
            const auto& [name, bases] =
                expected.emplace_back(random_text(random, 1 + random() % (i == 3 ? 40'000 : 9), "ab|>@"),
                                      random_text(random, random() % (i == 9 ? 150'000 : 200), "ACGTacgtN"));
            text += fmt::format("{}{} note\n{}", is_fastq ? '@' : '>', name, wrapped(bases, width));
            if (is_fastq) text += "+\n" + wrapped(random_text(random, bases.size(), "@+>;I"), width);
        }
        EXPECT_TRUE(records_of(text, std::array{1, 61, 1 << 20}[round % 3]) == expected) << round;
    }
}

TEST(SequenceReader, SkipsUnreadBasesAndSurvivesAMove) {
    const TempDir dir;
    io::SequenceReader first(dir.write("in", "@a\nACGT\n+\n@III\n\n@b\nGG\n+\nII\n"));
    std::string bases;
    ASSERT_TRUE(first.next_record());
    EXPECT_FALSE(first.append_bases(bases, 1));

    io::SequenceReader second = std::move(first);
    ASSERT_TRUE(second.next_record());
    EXPECT_EQ(second.name(), "b");
    EXPECT_EQ(second.line(), 6U);
    EXPECT_TRUE(second.append_bases(bases, 2));
    EXPECT_EQ(bases, "AGG");
    EXPECT_FALSE(second.next_record());
    EXPECT_FALSE(second.next_record());
}

TEST(SequenceReader, NamesTheLineAndTheCause) {
    const Records cases{
        {"ACGT\n", "in:1: starts with 'A'"},
        {">a\nAC\n61 GT\n", "in:3: '6' in a sequence"},
        {">a\nAC>b\nGT\n", "in:2: '>' in a sequence (were files joined"},
        {">a\nAC\x01\n", "in:2: byte 0x01"},
        {">a\n" + std::string(600, 'A') + "\n>b\0\n"s, "in:3: byte 0x00"},
        {"@a\nACGT\n+\nIII", "in:4: quality has 3 characters, sequence has 4 (is the file cut off?)"},
        {"@a\nACGT\n+\nIII\n@b\nA\n+\nI\n", "in:4: quality has 3 characters"},
        {"@a\nACGT\n+\nIIII@b\n", "in:4: quality has 6 characters"},
        {"@a\nAC\n+\nI\x7f\n", "in:4: byte 0x7f in a quality line"},
        {"@a\nA\n+\nI\nACGT\n", "in:5: found 'A'"},
    };
    for (const auto& bad : cases) EXPECT_THAT([&] { records_of(bad.first); }, fails_with(bad.second));
}

TEST(SequenceReader, SeesAnyOddLineAmongRegularOnes) {
    const std::string line = "ACGTACGTAC\n";
    for (std::size_t before = 0; before < 9000; before = 2 * before + 1) {
        const auto with = [&](const std::string& odd) {
            std::string text = ">a\n";
            for (std::size_t i = 0; i < before + 5; ++i) text += i == before ? odd : line;
            return text;
        };
        const auto letters = [](std::size_t lines) {
            std::string text;
            while (text.size() < 10 * lines) text += "ACGTACGTAC";
            return text;
        };
        const auto with_letters = [&](const std::string& odd) {
            return Records{{"a", letters(before) + odd + letters(4)}};
        };
        // Each is as long as a regular line.
        EXPECT_TRUE(records_of(with("AC GT-ACGT\n"), 1 << 20) == with_letters("ACGT-ACGT")) << before;
        EXPECT_TRUE(records_of(with("ACGTACGTA\r\n"), 1 << 20) == with_letters("ACGTACGTA")) << before;
        EXPECT_TRUE(records_of(with("ACG\n>bcdef\n"), 1 << 20) ==
                    (Records{{"a", letters(before) + "ACG"}, {"bcdef", letters(4)}}))
            << before;
        EXPECT_THAT([&] { records_of(with("ACGT7CGTAC\n"), 1 << 20); },
                    fails_with(fmt::format("in:{}: '7'", before + 2)));
        EXPECT_THAT([&] { records_of(with(line) + "7\n", 1 << 20); },
                    fails_with(fmt::format("in:{}: '7'", before + 7)));
    }
}

TEST(SequenceReader, RejectsEveryCutOfAFastqRecord) {
    const std::string record = "@name\nACGT\n+\nIIII";
    for (std::size_t size = 1; size < record.size(); ++size) {
        EXPECT_THAT([&] { records_of(record.substr(0, size)); }, fails_with("cut off")) << size;
    }
}

}  // namespace
}  // namespace chromawalk::test
