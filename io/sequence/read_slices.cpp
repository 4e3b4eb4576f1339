#include "chromawalk/io/sequence/read_slices.hpp"

#include <algorithm>

#include "chromawalk/io/sequence/alignment_format.hpp"
#include "chromawalk/io/system/readable.hpp"
#include "chromawalk/io/text/bgzf.hpp"
#include "chromawalk/io/text/slice_text.hpp"

namespace chromawalk::io {
namespace {

constexpr std::size_t nowhere = SliceText::nowhere;

SliceText text_of_slice(const std::string& path, const SliceableFile& file, Range slice,
                        std::size_t longest) {
    return {path, {file.bytes, file.is_bgzf}, slice, {4 * file.expansion() * slice.size(), longest}};
}

/// The first line that looks like a header, and follows a line feed in `range`.
std::size_t find_record(SliceText& text, char mark, Range range) {
    for (std::size_t end = text.find_line_end(range); end != nowhere;
         end = text.find_line_end({end + 1, range.end})) {
        if (!text.has(end + 1, mark)) continue;
        if (mark == '>') return end + 1;
        // Qualities may start with '@' too, but two lines later comes a sequence.
        std::size_t later = end;
        for (int line = 0; line < 2 && later != nowhere; ++line)
            later = text.find_line_end({later + 1, nowhere});
        if (later != nowhere && text.has(later + 1, '+')) return end + 1;
    }
    return nowhere;
}

}  // namespace

std::optional<SliceableFile> SliceableFile::inspect(const std::string& path) try {
    const std::optional<std::uint64_t> bytes = shared_file_size(path);
    if (!bytes) return std::nullopt;
    SliceableFile file{*bytes, SeekableFile::inspect(path, *bytes).is_bgzf};
    const Range first{0, std::min<std::uint64_t>(bgzf::last_block.size(), *bytes)};
    std::string start(text_of_slice(path, file, first, 0).text());
    if (looks_like_sam(start)) return std::nullopt;
    start = start.substr(0, 4);
    file.mark = start.empty() ? '>' : start.front();
    const bool is_text = start.find('\0') == nowhere && (*bytes == 0 || !start.empty());
    return is_text && (file.mark == '>' || file.mark == '@') ? std::optional(file) : std::nullopt;
} catch (const Error&) {
    return std::nullopt;
}

std::optional<Reads> SliceableFile::read(const std::string& path, Range slice, std::size_t longest) const
    try {
    SliceText text = text_of_slice(path, *this, slice, longest);
    Reads reads;
    const std::size_t begin = slice.begin == 0 ? 0 : find_record(text, mark, {0, text.own()});
    if (begin == nowhere) return reads;
    const std::size_t end = find_record(text, mark, {text.own(), nowhere});
    const std::string_view own = text.text().substr(0, end).substr(begin);

    reads.reserve(mark == '>' ? own.size() : own.size() / 8 * 5);
    const std::size_t most_reads = 3 * text.own() / Reads::bytes_per_read + 64;
    LineReader lines(stream_of_text(path, own));
    for (SequenceReader reader{FastxReader(std::move(lines))}; reader.next_record();) {
        if (reads.size() == most_reads) return std::nullopt;
        reads.add(reader);
    }
    return reads;
} catch (const Error&) {
    return std::nullopt;
}

}  // namespace chromawalk::io
