#include "chromawalk/io/text/line_reader.hpp"

#include <array>
#include <vector>

#include "chromawalk/io/system/descriptor.hpp"
#include "chromawalk/io/text/encoding.hpp"
#include "support/temp_dir.hpp"
#include "text_samples.hpp"

namespace chromawalk::test {
namespace {

using namespace std::string_literals;
using testing::ElementsAre;

std::vector<std::string> lines_of(const std::string& bytes) {
    io::LineReader reader(trickle(bytes, 3));
    std::vector<std::string> lines;
    while (const auto line = reader.next_line()) lines.emplace_back(*line);
    return lines;
}

TEST(LineReader, KnowsEveryLineEnding) {
    EXPECT_THAT(lines_of("a\nb\r\nc\rd\r\r\ne\r\rf\n\ng"),
                ElementsAre("a", "b", "c", "d", "e", "", "f", "", "g"));
    EXPECT_THAT(lines_of("\r\n"), ElementsAre(""));
    EXPECT_THAT(lines_of(""), ElementsAre());
}

TEST(LineReader, DropsMarksOfJoinedFiles) {
    EXPECT_THAT(lines_of("\ufeffa\n\x1a\ufeff\ufeffb\r\n\x1a"), ElementsAre("a", "b"));
    EXPECT_THAT(lines_of("a\x1a"), ElementsAre("a"));
    EXPECT_THAT(lines_of("\ufeff"), ElementsAre());
}

TEST(LineReader, PiecesAddUpToTheLinesWhereverReadsEnd) {
    std::mt19937 random(3);
    for (int round = 0; round < 60; ++round) {
        const char* ending = std::array{"\n", "\r\n", "\r", "\r\r\n"}[round % 4];
        const std::size_t limit = std::array{1, 7, 4096, 65'536, 1 << 30}[round % 5];
        std::vector<std::string> expected;
        std::string text;
        for (int i = 0; i < 40; ++i) {
            expected.push_back(random_text(random, random() % (i == 20 ? 200'000 : 16), "ab \t"));
            text += expected.back() + ending;
        }

        io::LineReader reader(trickle(text, std::array{2, 100, 1 << 20}[round % 3]));
        std::vector<std::string> lines;
        std::string line;
        while (const auto piece = reader.next_piece(limit)) {
            ASSERT_LE(piece->text.size(), limit);
            ASSERT_EQ(reader.line(), lines.size() + 1);
            line += piece->text;
            if (piece->ends_line) lines.push_back(std::exchange(line, {}));
        }
        ASSERT_TRUE(lines == expected) << round;
    }
}

TEST(LineReader, DecodesUtf16AndUtf32) {
    const auto expected = ElementsAre(">é€𝄞 and more", "ACGT");
    for (const auto order : {std::endian::little, std::endian::big}) {
        EXPECT_THAT(lines_of(serialised(u"\ufeff>é€𝄞 and more\r\n\ufeffACGT"s, order)), expected);
        EXPECT_THAT(lines_of(gzip(serialised(u">é€𝄞 and more\r\nACGT\n"s, order))), expected);
        EXPECT_THAT(lines_of(serialised(U"\ufeff>é€𝄞 and more\nACGT"s, order)), expected);
    }
}

TEST(LineReader, DecodesWideTextLongerThanItsBuffer) {
    std::string expected;
    for (int i = 0; i < 50'000; ++i) expected += "€";
    const std::string bytes = serialised(u"\ufeff" + std::u16string(50'000, u'€'), std::endian::big);
    EXPECT_TRUE(lines_of(bytes) == std::vector{expected});
}

TEST(LineReader, RejectsBrokenUtf16) {
    EXPECT_THAT([] { lines_of("\xff\xfe>\0x"s); }, fails_with("ends inside a character"));
    EXPECT_THAT([] { lines_of("\xff\xfe\0\xd8x\0"s); }, fails_with("UTF-16 text is not valid"));
}

TEST(LineReader, NamesBinaryFormats) {
    EXPECT_THAT([] { lines_of(bgzip("BAM\1\0\0\0\0"s)); }, fails_with("input: is a BAM file"));
    EXPECT_THAT([] { lines_of("\x89HDF\r\n\x1a\n"); }, fails_with("HDF5"));
    EXPECT_THAT([] { lines_of("PK\3\4"); }, fails_with("zip"));
    EXPECT_THAT([] { lines_of(gzip(std::string(257, '\0') + "ustar\0"s)); }, fails_with("tar archive"));
    EXPECT_THAT([] { lines_of(std::string(100, '\0')); }, fails_with("binary data"));
}

TEST(LineReader, ExplainsWhatItCannotOpen) {
    const TempDir dir;
    EXPECT_THAT([&] { return io::LineReader(dir.path("x")); },
                fails_with(dir.path("x") + ": cannot open: no such file"));
    EXPECT_THAT([&] { return io::LineReader(dir.path()); }, fails_with("is a folder"));
}

TEST(LineReader, ReadsAPipe) {
    std::array<int, 2> ends{};
    ASSERT_EQ(::pipe(ends.data()), 0);
    const io::Descriptor read_end(ends[0]);
    const std::string bytes = xz("one\n");
    ASSERT_EQ(::write(io::Descriptor(ends[1]).get(), bytes.data(), bytes.size()), std::ssize(bytes));

    io::LineReader reader("/dev/fd/" + std::to_string(read_end.get()));
    EXPECT_EQ(reader.next_line(), "one");
    EXPECT_EQ(reader.next_line(), std::nullopt);
}

TEST(EnsureUtf8, ReadsAllElseAsWindows1252) {
    const auto converted = [](std::string text) {
        io::ensure_utf8(text);
        return text;
    };
    EXPECT_EQ(converted("é€𝄞"), "é€𝄞");
    EXPECT_EQ(converted("ü caf\xe9"), "ü café");
    EXPECT_EQ(converted("\x80\x9f"), "€Ÿ");
    EXPECT_EQ(converted("\xc0\xaf"), "À¯");
}

}  // namespace
}  // namespace chromawalk::test
