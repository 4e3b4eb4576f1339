#include "chromawalk/io/text/line_reader.hpp"

#include <algorithm>

#include "chromawalk/io/text/compression.hpp"
#include "chromawalk/io/text/encoding.hpp"
#include "chromawalk/io/text/limits.hpp"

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

std::optional<std::string_view> LineReader::next_line(IsRecord is_record) {
    if (!in_line_ && !begin_line()) return std::nullopt;
    Piece piece = peek_piece(max_line_bytes);
    if (!piece.ends_line && is_record != nullptr && is_record(piece.text))
        piece = peek_piece(max_record_bytes);
    if (!piece.ends_line) {
        fail(
            fmt::format("the line is longer than {} MiB (is it the right file, or are its newlines missing?)",
                        piece.text.size() >> 20));
    }
    return take(piece);
}

std::optional<LineReader::Piece> LineReader::next_piece(std::size_t limit) {
    if (!in_line_ && !begin_line()) return std::nullopt;
    const Piece piece = peek_piece(limit);
    return Piece{take(piece), piece.ends_line};
}

inline LineReader::Piece LineReader::peek_piece(std::size_t limit) {
    for (std::size_t wanted = 1;;) {
        const std::string_view buffered = text_.peek(wanted);
        const std::size_t length = find_ending(buffered);
        if (length > limit) return {buffered.substr(0, limit), false};
        if (length < buffered.size() || buffered.size() < wanted) return {buffered.substr(0, length), true};
        wanted = buffered.size() + 1;
    }
}

// Takes the line's ending too.
inline std::string_view LineReader::take(Piece piece) {
    std::string_view text = piece.text;
    const bool has_ending = piece.ends_line && text.size() < text_.peek(0).size();
    after_cr_ = has_ending && text_.peek(0)[text.size()] == '\r';
    in_line_ = !piece.ends_line;
    consume(text.size() + (has_ending ? 1 : 0));
    while (piece.ends_line && !has_ending && text.ends_with(ctrl_z)) text.remove_suffix(1);
    return text;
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
