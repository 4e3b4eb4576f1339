#include "chromawalk/io/sequence/read_slices.hpp"

#include <vector>

#include <fmt/format.h>

#include "support/temp_dir.hpp"
#include "text_samples.hpp"

namespace chromawalk::test {
namespace {

class ReadSlices : public testing::Test {
protected:
    using Lines = std::vector<std::string>;  // a name, a blank and the letters

    /// The text of 40 reads, which it keeps in `reads`. Qualities start with '@' and '+' too.
    std::string text_of(char mark, std::size_t width = 1000, const std::string& line_end = "\n") {
        const auto in_lines = [&](const std::string& letters) {
            std::string lines = letters.substr(0, width) + line_end;
            for (std::size_t at = width; at < letters.size(); at += width)
                lines += letters.substr(at, width) + line_end;
            return lines;
        };
        reads.clear();
        std::string text;
        for (int read = 0; read < 40; ++read) {
            const std::string letters = random_text(random, read % 13 == 5 ? 0 : 1 + random() % 90, "ACGTN");
            reads.push_back(fmt::format("r{} {}", read, letters));
            text += fmt::format("{}r{} >@+{}{}", mark, read, line_end, in_lines(letters));
            if (mark == '@') text += "+" + line_end + in_lines(random_text(random, letters.size(), "@+>I"));
        }
        return text;
    }

    /// Nothing unless each slice gives a result.
    static std::optional<Lines> in_slices(const std::string& path, std::uint64_t size,
                                          std::size_t longest = 1U << 20) {
        const std::optional<io::SliceableFile> file = io::SliceableFile::inspect(path);
        if (!file) return std::nullopt;
        Lines lines;
        for (std::uint64_t index = 0; index < divide_up(file->bytes, size); ++index) {
            const std::optional<io::Reads> some =
                file->read(path, Range{0, file->bytes}.block(index, size), longest);
            if (!some) return std::nullopt;
            for (std::size_t i = 0; i < some->size(); ++i)
                lines.push_back(fmt::format("{} {}", some->name(i), some->letters(i)));
        }
        return lines;
    }

    /// Expects `reads` or nothing at each of many slice sizes, and returns how often it is nothing.
    unsigned refusals(const std::string& bytes) {
        const std::string path = dir.write("reads", bytes);
        unsigned count = 0;
        for (std::uint64_t size = 3; size < 2 * bytes.size(); size += size / 2) {
            const std::optional<Lines> lines = in_slices(path, size);
            EXPECT_EQ(lines.value_or(reads), reads) << "slices of " << size;
            count += lines ? 0 : 1;
        }
        return count;
    }

    TempDir dir;
    std::mt19937 random{1};
    Lines reads;
};

TEST_F(ReadSlices, OrdinaryFilesGiveEachReadOnceAtAnySliceSize) {
    for (const std::string line_end : {"\n", "\r\n"}) {
        for (const auto& [mark, width] : {std::pair{'>', 1000}, {'>', 20}, {'@', 1000}}) {
            SCOPED_TRACE(fmt::format("{}, lines of {} and {}", mark, width, line_end.size()));
            const std::string text = text_of(mark, width, line_end);
            EXPECT_EQ(in_slices(dir.write("reads", text), 1), reads);
            EXPECT_EQ(refusals(text.substr(0, text.size() - line_end.size())), 0U);
        }
    }
}

TEST_F(ReadSlices, SoDoesBgzfWhereverItsBlocksEnd) {
    for (const auto& [mark, block] : {std::pair{'>', 61}, {'@', 150}, {'@', 60'000}}) {
        const std::string bytes = bgzip_in_blocks(text_of(mark), block);
        EXPECT_TRUE(io::SliceableFile::inspect(dir.write("reads", bytes)).value().is_bgzf);
        EXPECT_EQ(refusals(bytes), 0U) << mark << block;
    }
    const std::string text = text_of('@');  // two files in one, with an empty block between them
    EXPECT_EQ(refusals(bgzip_in_blocks(text.substr(0, 999), 200) + bgzip_in_blocks(text.substr(999), 200)),
              0U);
}

TEST_F(ReadSlices, WrappedFastqGivesTheRightReadsOrNothing) {
    unsigned refused = 0;
    for (const std::size_t width : {1, 7, 30, 45, 80}) {
        refused += refusals(text_of('@', width)) + refusals(text_of('@', width, "\r\n"));
        refused += refusals(bgzip_in_blocks(text_of('@', width), 300));
    }
    EXPECT_GT(refused, 0U);
}

TEST_F(ReadSlices, FaultsGiveNothing) {
    const std::string text = text_of('@');
    const std::string blocks = bgzip_in_blocks(text, 300);
    const auto changed = [](std::string bytes, std::size_t at, char to) {
        return bytes.replace(at, 1, 1, to);
    };
    const std::vector<std::string> faulty{
        text.substr(0, text.size() - 2),
        changed(text, text.find('\n', text.find("@r30")) + 1, '7'),
        changed(text, text.find("@r30"), 'x'),
        blocks.substr(0, blocks.size() - 28),  // without its last block
        blocks.substr(0, blocks.size() / 2),
        blocks.substr(0, blocks.size() / 2) + bgzip_in_blocks("", 1),
        changed(blocks, blocks.size() / 2, static_cast<char>(~blocks[blocks.size() / 2])),
        changed(blocks, blocks.find("\x1f\x8b\x08", blocks.size() / 2), 'x'),
        blocks + gzip(text) + blocks};
    for (std::size_t i = 0; i < faulty.size(); ++i) {
        for (const std::uint64_t size : {11, 100, 1000, 100'000})
            EXPECT_EQ(in_slices(dir.write("reads", faulty[i]), size), std::nullopt)
                << i << ", slices of " << size;
    }
}

TEST_F(ReadSlices, ReadsThatWouldTakeTooMuchMemoryGiveNothing) {
    const std::string path = dir.write("long", ">a\n" + std::string(400'000, 'A') + "\n>b\nC\n");
    EXPECT_EQ(in_slices(path, 50'000, 1000), std::nullopt);
    EXPECT_EQ(in_slices(path, 50'000, 400'000).value().size(), 2U);
    std::string tiny;
    while (tiny.size() < 20'000) tiny += ">\nA\n";
    EXPECT_EQ(in_slices(dir.write("tiny", tiny), 10'000), std::nullopt);
}

TEST_F(ReadSlices, OnlyRegularFilesThatStartWithARecordAreSliceable) {
    const std::string text = text_of('>');
    for (const std::string& bytes :
         {gzip(text), zstd(text), "\n" + text, serialised<char16_t>(u">a\nAC\n", std::endian::little)})
        EXPECT_FALSE(io::SliceableFile::inspect(dir.write("reads", bytes)));
    for (const std::string& path : {std::string("-"), dir.path(), dir.path("missing")})
        EXPECT_FALSE(io::SliceableFile::inspect(path)) << path;
    EXPECT_EQ(in_slices(dir.write("empty", ""), 10), Lines());
}

}  // namespace
}  // namespace chromawalk::test
