#include "chromawalk/io/sequence/read_slices.hpp"

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <memory>

#include <fcntl.h>

#include "chromawalk/io/sequence/alignment_format.hpp"
#include "chromawalk/io/system/descriptor.hpp"
#include "chromawalk/io/system/readable.hpp"
#include "chromawalk/io/text/bgzf.hpp"

namespace chromawalk::io {
namespace {

constexpr std::size_t nowhere = std::string::npos;

/// The text of a slice of a file, and as much of what follows as is asked for. Throws an Error where that
/// cannot be had.
class SliceText {
public:
    SliceText(const std::string& path, const SliceableFile& file, Range slice, std::size_t longest)
        : path_(path),
          file_(file),
          descriptor_(::open(path.c_str(), O_RDONLY | O_CLOEXEC)),
          next_(slice.begin) {
        if (!descriptor_.is_open()) throw read_error(path, errno);
        most_ = 4 * file.expansion() * slice.size() + 2 * bgzf::most_bytes;
        text_.reserve(file.expansion() * slice.size() + step_bytes);
        if (file.is_bgzf && next_ > 0) next_ += bgzf::find_block(read_at(next_, 2 * bgzf::most_bytes));
        read_until(slice.end);
        own_ = text_.size();
        most_ = own_ + longest + 2 * bgzf::most_bytes;
    }

    /// The bytes of text that come from the slice; of BGZF, from the blocks that start in it.
    [[nodiscard]] std::size_t own() const { return own_; }
    [[nodiscard]] std::string_view text() const { return text_; }

    /// The first line that looks like a header, and follows a line feed in `range`.
    [[nodiscard]] std::size_t find_header(Range range) {
        for (std::size_t end = find_line_end(range); end != nowhere;
             end = find_line_end({end + 1, range.end})) {
            if (!has(end + 1, file_.mark)) continue;
            if (file_.mark == '>') return end + 1;
            // Qualities may start with '@' too, but two lines later comes a sequence.
            std::size_t later = end;
            for (int line = 0; line < 2 && later != nowhere; ++line)
                later = find_line_end({later + 1, nowhere});
            if (later != nowhere && has(later + 1, '+')) return end + 1;
        }
        return nowhere;
    }

private:
    static constexpr std::size_t step_bytes = 4096;

    bool has(std::size_t at, char mark) {
        while (at >= text_.size() && extend()) continue;
        return at < text_.size() && text_[at] == mark;
    }

    std::size_t find_line_end(Range range) {
        for (;;) {
            const std::size_t found = text().substr(0, range.end).find('\n', range.begin);
            range.begin = std::max<std::uint64_t>(range.begin, text_.size());
            if (found != nowhere || text_.size() >= range.end || !extend()) return found;
        }
    }

    bool extend() {
        if (next_ >= file_.bytes) return false;
        read_until(std::min<std::uint64_t>(next_ + step_bytes + (text_.size() - own_) / 8, file_.bytes));
        return true;
    }

    void read_until(std::uint64_t end) {
        if (next_ >= end) return;
        if (!file_.is_bgzf) {
            append_at(next_, end - next_, text_);
            next_ = end;
        }
        const std::string blocks = read_at(next_, file_.is_bgzf ? end - next_ + bgzf::most_bytes : 0);
        for (std::string_view rest = blocks; next_ < end && text_.size() <= most_;) {
            const std::size_t size = bgzf::inflate_block(rest, text_);
            if (size == 0) throw Error("{}: not all of it is BGZF", path_);
            rest.remove_prefix(size);
            next_ += size;
        }
        if (text_.size() > most_) throw Error("{}: a slice of it is too long", path_);
    }

    [[nodiscard]] std::string read_at(std::uint64_t offset, std::size_t most) const {
        std::string bytes;
        append_at(offset, std::min<std::uint64_t>(most, file_.bytes - offset), bytes);
        return bytes;
    }

    void append_at(std::uint64_t offset, std::size_t size, std::string& out) const {
        out.resize(out.size() + size);
        for (ssize_t count = 0; size > 0; size -= count, offset += count) {
            count = ::pread(descriptor_.get(), &out[out.size() - size], size, static_cast<off_t>(offset));
            if (count <= 0) throw read_error(path_, count < 0 ? errno : EIO);
        }
    }

    const std::string& path_;
    const SliceableFile& file_;
    Descriptor descriptor_;
    std::uint64_t next_;  // in the file
    std::string text_;
    std::size_t own_ = 0;
    std::size_t most_;
};

class TextSource final : public ByteSource {
public:
    explicit TextSource(std::string_view text) : text_(text) {}

    std::size_t read(std::span<char> out) override {
        const std::size_t count = text_.copy(out.data(), out.size());
        text_.remove_prefix(count);
        return count;
    }

private:
    std::string_view text_;
};

}  // namespace

std::optional<SliceableFile> SliceableFile::inspect(const std::string& path) try {
    const std::optional<std::uint64_t> bytes = shared_file_size(path);
    if (!bytes) return std::nullopt;
    SliceableFile file{*bytes};
    const auto text_of = [&](std::uint64_t offset) {
        const Range slice{offset, std::min<std::uint64_t>(offset + bgzf::last_block.size(), *bytes)};
        return std::string(SliceText(path, file, slice, 0).text());
    };
    // Without its last block, it may be cut off.
    file.is_bgzf = bgzf::find_block(text_of(0)) == 0 && *bytes > bgzf::last_block.size() &&
                   text_of(*bytes - bgzf::last_block.size()) == bgzf::last_block;
    std::string start = text_of(0);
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
    SliceText text(path, *this, slice, longest);
    Reads reads;
    const std::size_t begin = slice.begin == 0 ? 0 : text.find_header({0, text.own()});
    if (begin == nowhere) return reads;
    const std::size_t end = text.find_header({text.own(), nowhere});
    const std::string_view own = text.text().substr(0, end).substr(begin);

    reads.reserve(mark == '>' ? own.size() : own.size() / 8 * 5);
    const std::size_t most_reads = 3 * text.own() / Reads::bytes_per_read + 64;
    LineReader lines(ByteStream(path, std::make_unique<TextSource>(own)));
    for (SequenceReader reader{FastxReader(std::move(lines))}; reader.next_record();) {
        if (reads.size() == most_reads) return std::nullopt;
        reads.add(reader);
    }
    return reads;
} catch (const Error&) {
    return std::nullopt;
}

}  // namespace chromawalk::io
