#include "chromawalk/io/text/slice_text.hpp"

#include <algorithm>
#include <cerrno>
#include <memory>
#include <span>
#include <utility>

#include <fcntl.h>
#include <unistd.h>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/system/readable.hpp"
#include "chromawalk/io/text/bgzf.hpp"

namespace chromawalk::io {
namespace {

constexpr std::size_t slice_step_bytes = 4096;

class TextSource final : public ByteSource {
public:
    TextSource(std::string_view first, std::string_view second) : text_(first), next_(second) {}

    std::size_t read(std::span<char> out) override {
        if (text_.empty()) std::swap(text_, next_);
        const std::size_t count = text_.copy(out.data(), out.size());
        text_.remove_prefix(count);
        return count;
    }

private:
    std::string_view text_;
    std::string_view next_;
};

}  // namespace

SeekableFile SeekableFile::inspect(const std::string& path, std::uint64_t bytes) {
    constexpr std::size_t length = bgzf::last_block.size();
    if (bytes <= length) return {bytes};
    const auto text_at = [&](std::uint64_t offset) {
        return std::string(SliceText(path, {bytes}, {offset, offset + length}, {length, 0}).text());
    };
    // Without its last block, it may be cut off.
    return {bytes, bgzf::find_block(text_at(0)) == 0 && text_at(bytes - length) == bgzf::last_block};
}

SliceText::SliceText(std::string path, SeekableFile file, Range slice, Limits limits)
    : path_(std::move(path)),
      file_(file),
      descriptor_(::open(path_.c_str(), O_RDONLY | O_CLOEXEC)),
      next_(slice.begin),
      most_(limits.own + 2 * bgzf::most_bytes) {
    if (!descriptor_.is_open()) throw read_error(path_, errno);
    text_.reserve(file.expansion() * slice.size() + slice_step_bytes);
    if (file.is_bgzf && next_ > 0) next_ += bgzf::find_block(read_at(next_, 2 * bgzf::most_bytes));
    read_until(slice.end);
    own_ = text_.size();
    most_ = own_ + limits.beyond + 2 * bgzf::most_bytes;
}

bool SliceText::has(std::size_t at, char mark) {
    while (at >= text_.size() && extend()) continue;
    return at < text_.size() && text_[at] == mark;
}

std::size_t SliceText::find_line_end(Range range) {
    for (;;) {
        const std::size_t found = text().substr(0, range.end).find('\n', range.begin);
        range.begin = std::max<std::uint64_t>(range.begin, text_.size());
        if (found != nowhere || text_.size() >= range.end || !extend()) return found;
    }
}

bool SliceText::extend() {
    if (next_ >= file_.bytes) return false;
    read_until(std::min<std::uint64_t>(next_ + slice_step_bytes + (text_.size() - own_) / 8, file_.bytes));
    return true;
}

void SliceText::read_until(std::uint64_t end) {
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

std::string SliceText::read_at(std::uint64_t offset, std::size_t most) const {
    std::string bytes;
    append_at(offset, std::min<std::uint64_t>(most, file_.bytes - offset), bytes);
    return bytes;
}

void SliceText::append_at(std::uint64_t offset, std::size_t size, std::string& out) const {
    out.resize(out.size() + size);
    for (ssize_t count = 0; size > 0; size -= count, offset += count) {
        count = ::pread(descriptor_.get(), &out[out.size() - size], size, static_cast<off_t>(offset));
        if (count <= 0) throw read_error(path_, count < 0 ? errno : EIO);
    }
}

ByteStream stream_of_text(const std::string& name, std::string_view first, std::string_view second) {
    return {name, std::make_unique<TextSource>(first, second)};
}

}  // namespace chromawalk::io
