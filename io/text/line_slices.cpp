#include "chromawalk/io/text/line_slices.hpp"

#include <algorithm>
#include <string_view>
#include <utility>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/system/readable.hpp"
#include "chromawalk/io/text/compression.hpp"
#include "chromawalk/io/text/encoding.hpp"
#include "chromawalk/io/text/limits.hpp"
#include "chromawalk/io/text/line_reader.hpp"
#include "chromawalk/io/text/text_block.hpp"

namespace chromawalk::io {
namespace {

/// A blank line goes first, lest the reader tell a compression or an encoding from the middle of a file.
LineSlice split_into_lines(const std::string& path, std::string_view text) {
    const std::string blank = std::string(sniffed_bytes, ' ') + '\n';
    LineReader lines(stream_of_text(path, blank, text));
    static_cast<void>(lines.next_line());
    TextBlock block = read_block(lines, text.size() + 1, nullptr);
    return {std::move(block.text), lines.line() - 1};
}

}  // namespace

std::optional<SeekableFile> inspect_lines(const std::string& path) try {
    const std::optional<std::uint64_t> bytes = shared_file_size(path);
    if (!bytes) return std::nullopt;
    const SeekableFile file = SeekableFile::inspect(path, *bytes);
    const SliceText start(path, file, Range{0, *bytes}.block(0, 16 * sniffed_bytes), {max_line_bytes, 0});
    ByteStream text = decoded(decompressed(ByteStream(path)));
    const bool needs_no_decoding =
        text.peek(sniffed_bytes).substr(0, sniffed_bytes) == start.text().substr(0, sniffed_bytes);
    return needs_no_decoding ? std::optional(file) : std::nullopt;
} catch (const Error&) {
    return std::nullopt;
}

std::optional<LineSlice> read_line_slice(const std::string& path, SeekableFile file, Range slice) try {
    constexpr std::uint64_t most_expansion = 128;
    SliceText text(path, file, slice, {most_expansion * slice.size(), max_line_bytes});
    const std::size_t first_feed = text.find_line_end({0, text.own()});
    if (slice.begin > 0 && first_feed == SliceText::nowhere) return LineSlice();
    const std::size_t last_feed = text.find_line_end({text.own(), SliceText::nowhere});
    const std::size_t begin = slice.begin == 0 ? 0 : first_feed + 1;
    const std::size_t end = last_feed == SliceText::nowhere ? text.text().size() : last_feed + 1;
    return split_into_lines(path, text.text().substr(begin, end - begin));
} catch (const Error&) {
    return std::nullopt;
}

}  // namespace chromawalk::io
