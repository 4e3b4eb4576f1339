#include "chromawalk/io/text/limits.hpp"

#include "chromawalk/io/graph/edge_block.hpp"
#include "chromawalk/io/overlap/gfa.hpp"
#include "chromawalk/io/overlap/paf.hpp"
#include "chromawalk/io/sequence/sequence_reader.hpp"
#include "chromawalk/io/table/header.hpp"
#include "support/temp_dir.hpp"
#include "text_samples.hpp"

namespace chromawalk::test {
namespace {

/// `start`, then `count` times `filler`. It fails the test once a reader has taken `budget` bytes.
io::ByteStream long_text(const std::string& start, char filler, std::size_t count, std::size_t budget) {
    struct Source final : io::ByteSource {
        std::size_t read(std::span<char> out) override {
            if (!start.empty()) return std::exchange(start, "").copy(out.data(), out.size());
            const std::size_t size = std::min({out.size(), left, std::size_t{1} << 16});
            if (size > budget) throw std::logic_error("the reader went on far beyond its limit");
            std::fill_n(out.begin(), size, filler);
            left -= size;
            budget -= size;
            return size;
        }
        std::string start;
        char filler = 0;
        std::size_t left = 0;
        std::size_t budget = 0;
    };
    auto source = std::make_unique<Source>();
    source->start = start;
    source->filler = filler;
    source->left = count;
    source->budget = budget;
    return {"input", std::move(source)};
}

io::ByteStream endless(const std::string& start, char filler, std::size_t limit) {
    return long_text(start, filler, SIZE_MAX, limit + (1U << 18));
}

TEST(Limits, ALineEndsAtItsLimit) {
    EXPECT_EQ(io::LineReader(long_text("", 'a', io::max_line_bytes, SIZE_MAX)).next_line()->size(),
              io::max_line_bytes);
    io::LineReader lines(endless("a b\n", 'a', io::max_line_bytes));
    EXPECT_THAT([&] { return io::read_block(lines, 100, io::is_overlap_record); },
                fails_with("input:2: the line is longer than 64 MiB"));
}

TEST(Limits, AChromosomeFitsOnOneLine) {
    constexpr std::size_t bases = io::max_line_bytes + 1;
    for (const std::string start : {"S\tchr1\t", "a\t9\t0\t9\t+\tb\t9\t0\t9\t9\t9\t0\tcs:Z:="}) {
        io::LineReader lines(long_text(start, 'A', bases, SIZE_MAX));
        EXPECT_EQ(lines.next_line(io::is_overlap_record)->size(), start.size() + bases);
    }
    io::SequenceReader reader(long_text(">chr1\n", 'A', bases, SIZE_MAX));
    ASSERT_TRUE(reader.next_record());
    std::string letters;
    reader.append_record(letters);
    EXPECT_EQ(letters.size(), bases);
}

TEST(Limits, ARecordEndsAtItsLimit) {
    io::SequenceReader reader(endless("\n>endless\n", 'A', io::max_record_bytes));
    ASSERT_TRUE(reader.next_record());
    constexpr std::size_t piece = 1U << 16;
    std::string letters;
    for (std::size_t read = 0; read < io::max_record_bytes - piece; read += piece, letters.clear()) {
        ASSERT_FALSE(reader.append_bases(letters, piece));
    }
    EXPECT_THAT([&] { reader.append_record(letters); },
                fails_with("input:2: the record has more than 2147483648"));
}

TEST(Limits, CommentsAloneAreNotHeldForEver) {
    io::LineReader lines(endless("# note\n", '\n', io::max_line_bytes));
    EXPECT_THAT([&] { return io::read_block(lines, 100, nullptr); },
                fails_with("only comments and blank lines"));
}

TEST(Limits, ANameEndsAtItsLimitInEveryFormat) {
    const std::string longest(io::max_name_bytes, 'n');
    const std::string name = longest + 'n';
    const std::string cause = "the name '" + name.substr(0, 40) + "...' is longer than 64 KiB";
    const TempDir dir;
    EXPECT_THAT([&] { io::SequenceReader(endless(">", 'n', io::max_name_bytes)).next_record(); },
                fails_with("input:1: " + cause));
    EXPECT_TRUE(io::SequenceReader(long_text(">a ", 'd', 2 * io::max_name_bytes, SIZE_MAX)).next_record());
    EXPECT_EQ(io::read_table(dir.write("table", "a," + longest), {}).rows.at(0)[1], longest);
    EXPECT_THAT([&] { return io::read_table(dir.write("table", "a,b\nc," + name), {}); },
                fails_with("table:2: " + cause));
    EXPECT_THAT(
        [&] {
            return io::parse_block({"a\t" + name + "\n", 7}, "edges", {}, {});
        },
        fails_with("edges:7: " + cause));
    EXPECT_THAT([&] { return io::parse_gfa("S\t" + name + "\t*"); }, fails_with(cause));
    EXPECT_THAT([&] { return io::parse_paf(name + "\t9\t0\t9"); }, fails_with(cause));
}

TEST(Limits, ARowEndsAtItsLimitOfColumns) {
    const TempDir dir;
    EXPECT_THAT(
        [&] { return io::read_table(dir.write("table", std::string(io::max_columns, ',') + "a"), {}); },
        fails_with("table:1: the row has more than 4194304 columns"));
}

}  // namespace
}  // namespace chromawalk::test
