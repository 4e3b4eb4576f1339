#include "chromawalk/io/text/line_reader.hpp"

#include <algorithm>
#include <limits>

#include "chromawalk/io/text/compression.hpp"
#include "chromawalk/io/text/encoding.hpp"

namespace chromawalk::io {
namespace {

constexpr char ctrl_z = '\x1a';

void advance_to(char ending, std::string_view text, std::size_t& position) {
    if (position < text.size() && text[position] != ending) {
        position = std::min(text.find(ending, position), text.size());
    }
}

}  // namespace

LineReader::LineReader(ByteStream bytes) : text_(decoded(decompressed(std::move(bytes)))) {}

std::optional<std::string_view> LineReader::next_line() {
    const auto piece = next_piece(std::numeric_limits<std::size_t>::max());
    if (!piece) return std::nullopt;
    return piece->text;
}

std::optional<LineReader::Piece> LineReader::next_piece(std::size_t limit) {
    if (!in_line_ && !begin_line()) return std::nullopt;
    for (std::size_t wanted = 1;;) {
        std::string_view buffered = text_.peek(wanted);
        const std::size_t length = find_ending(buffered);
        in_line_ = length > limit;
        if (in_line_) {
            consume(limit);
            return Piece{buffered.substr(0, limit), false};
        }
        if (length < buffered.size()) {
            after_cr_ = buffered[length] == '\r';
            consume(length + 1);
            return Piece{buffered.substr(0, length), true};
        }
        if (buffered.size() < wanted) {
            consume(length);
            while (buffered.ends_with(ctrl_z)) buffered.remove_suffix(1);
            return Piece{buffered, true};
        }
        wanted = buffered.size() + 1;
    }
}

bool LineReader::begin_line() {
    if (std::exchange(after_cr_, false)) {
        const std::string_view next = text_.peek(2);
        consume(next.starts_with('\n') ? 1 : next.starts_with("\r\n") ? 2 : 0);
    }
    // Joining files with cat leaves their marks at the start of a later line.
    for (;;) {
        const std::string_view next = text_.peek(byte_order_mark.size());
        if (next.empty()) return false;
        if (next.starts_with(ctrl_z)) {
            consume(1);
        } else if (next.starts_with(byte_order_mark)) {
            consume(byte_order_mark.size());
        } else {
            ++line_;
            return true;
        }
    }
}

std::size_t LineReader::find_ending(std::string_view buffered) {
    advance_to('\n', buffered, before_lf_);
    advance_to('\r', buffered, before_cr_);
    return std::min(before_lf_, before_cr_);
}

void LineReader::consume(std::size_t count) {
    text_.consume(count);
    before_lf_ -= std::min(before_lf_, count);
    before_cr_ -= std::min(before_cr_, count);
}

}  // namespace chromawalk::io
