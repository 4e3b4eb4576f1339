#include "chromawalk/io/sequence/header_count.hpp"
#include "chromawalk/io/sequence/sequence_reader.hpp"
#include "chromawalk/io/system/optional_library.hpp"
#include "chromawalk/io/table/cells.hpp"
#include "chromawalk/io/table/tsv.hpp"
#include "chromawalk/io/text/encoding.hpp"
#include "fuzz/target.hpp"

namespace chromawalk::fuzz {
namespace {

using namespace std::string_literals;

void read_lines(std::string_view bytes) {
    constexpr std::uint64_t most_lines = 10'000;  // A few compressed bytes can make any number.
    io::LineReader whole(stream_of(bytes));
    io::LineReader pieces(stream_of(bytes, 3));
    for (std::optional<std::string_view> line; whole.line() < most_lines && (line = whole.next_line());) {
        expect(line->find_first_of("\r\n") == std::string_view::npos, "a line has no ending");
        std::string joined;
        for (bool ended = false; !ended;) {
            const auto piece = pieces.next_piece(5 + line->size() / 8);
            expect(piece.has_value(), "pieces end with the lines");
            joined += piece->text;
            ended = piece->ends_line;
        }
        // Ctrl-Z marks at the very end are known as such in the last piece only.
        expect(
            joined.starts_with(*line) && joined.find_first_not_of('\x1a', line->size()) == std::string::npos,
            "pieces add up to the line, wherever reads end");
    }
}

const Target lines("lines", read_lines,
                   {"\ufeffone\r\ntwo\rthree\r\r\n\x1a", "\xff\xfe>\0\x34\xd8\x1e\xdd\n\0"s, "\0>\0a\0\n"s,
                    "\xff\xfe\0\0>\0\0\0\n\0\0\0"s});

// One short record as gzip, xz, bzip2 and zstd.
const Target compression(
    "compression", read_lines,
    {"\x1f\x8b\x08\x00\x00\x00\x00\x00\x02\x03\xb3\x4b\xe4\x72\x74\xe6\x02\x00\xc8\x6b\x84\x0e\x06\x00"
     "\x00\x00"s,
     "\xfd\x37\x7a\x58\x5a\x00\x00\x00\xff\x12\xd9\x41\x02\x00\x21\x01\x0c\x00\x00\x00\x8f\x98\x41\x9c"
     "\x01\x00\x05\x3e\x61\x0a\x41\x43\x0a\x00\x00\x00\x00\x01\x16\x06\xc9\xa5\x7d\xd5\x06\x72\x9e\x7a"
     "\x01\x00\x00\x00\x00\x00\x59\x5a"s,
     "\x42\x5a\x68\x31\x31\x41\x59\x26\x53\x59\xfa\xb0\xf9\x12\x00\x00\x01\x4d\x00\x00\x10\x00\x01\x28"
     "\x00\x20\x00\x20\x00\x21\x83\x41\x9a\x0c\x54\x1c\x5d\xc9\x14\xe1\x42\x43\xea\xc3\xe4\x48"s,
     "\x28\xb5\x2f\xfd\x04\x58\x31\x00\x00\x3e\x61\x0a\x41\x43\x0a\x2c\x33\x6b\x4d"s});

void read_sequences(std::string_view bytes) {
    io::SequenceReader whole(stream_of(bytes));
    io::SequenceReader pieces(stream_of(bytes, 3));
    while (whole.next_record()) {
        expect_name(whole.name());
        expect(pieces.next_record() && pieces.name() == whole.name() && pieces.line() == whole.line(),
               "records are the same wherever reads end");
        std::string bases;
        whole.append_record(bases);
        std::string joined;
        while (!pieces.append_bases(joined, 2)) continue;
        expect(joined == bases, "pieces add up to the record");
    }
}

const Target sequences("sequences", read_sequences,
                       {";note\n>a b\nACGT nn\n\nAC-*\n>\xe9\n>c\r\nA",
                        "@a\nACGT\n+\n@III\n@b c\nAC\nG\n+b\nI\nII\n"});

void read_header_counts(std::string_view bytes) {
    io::SequenceReader records(stream_of(bytes));
    records.keep_descriptions();
    while (records.next_record()) expect(io::header_count(records) > 0, "a unitig's k-mers occur");
}

const Target header_counts("header_counts", read_header_counts,
                           {">SRR1_0 ka:f:12.5   L:+:1:-\nACGT\n>1 LN:i:4 KC:i:9\tkm:f:0.4\r\nAC\n"});

const std::optional<Target> sam = [] {
    return !io::is_built_with(io::Library::htslib)
               ? std::nullopt
               : std::optional<Target>(
                     std::in_place, "sam", read_sequences,
                     std::vector<std::string>{
                         "@HD\tVN:1.6\n@SQ\tSN:c\tLN:9\nb\t147\tc\t1\t9\t2M1S\t=\t1\t0\tACN\tIII\tNM:i:"
                         "0\nb\t99\tc\t1\t9\t*\t*\t0\t0\t*\t*\n",
                         "a\t4\t*\t0\t0\t*\t*\t0\t0\tACGT\t*\na\t256\tc\t1\t0\t1M\t*\t0\t0\tA\tI\n"});
}();

/// A cell that we write is read back as one cell, and no spreadsheet would run it.
void write_cells(std::string_view bytes) {
    io::LineReader reader(stream_of(bytes));
    const std::string_view first = reader.next_line().value_or("");
    std::string line = reader.with_context([&] { return io::as_utf8(first); });
    io::Fields names;
    reader.with_context([&] { io::split_fields(line, ',', names); });
    for (const std::string_view name : names) {
        std::string field = io::tsv_field(name);
        expect(field.find_first_of("=@\"#") != 0, "no cell starts a formula, a quote or a comment");
        io::Fields cells;
        io::split_fields(field, '\t', cells);
        expect(cells.size() == (name.empty() ? 0 : 1), "a name is one cell");
        expect(name.empty() || name.find_first_of("\t\\") != std::string_view::npos || cells[0] == name,
               "a name without escapes is itself again");
    }
}

const Target cells("cells", write_cells, {"=1+1,\"a\tb\",'-x, -1.5 ,\"\"\"q\",#c,a\\b,E\u00a0coli"});

}  // namespace
}  // namespace chromawalk::fuzz
