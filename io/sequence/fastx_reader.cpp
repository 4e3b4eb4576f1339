#include "chromawalk/io/sequence/fastx_reader.hpp"

#include <algorithm>
#include <cstring>

#include "chromawalk/io/sequence/record_name.hpp"
#include "chromawalk/io/text/ascii.hpp"
#include "chromawalk/io/text/limits.hpp"

namespace chromawalk::io {
namespace {

constexpr std::size_t piece_bytes = std::size_t{16} << 10;
constexpr std::size_t most_description_bytes = std::size_t{1} << 20;

/// std::all_of without the early exit, which would keep the loop from being vectorised.
template <bool (*Test)(char)>
bool all_pass(std::string_view text) {
    unsigned char failed = 0;
    for (const char c : text) failed |= static_cast<unsigned char>(!Test(c));
    return failed == 0;
}

std::string describe(char c) {
    if (is_visible(c)) return fmt::format("'{}'", c);
    return fmt::format("byte 0x{:02x}", static_cast<unsigned char>(c));
}

std::string_view remedy_for(char stray) {
    if (stray == '>') return "were files joined without a newline between them?";
    if (stray == '@' || stray == '+') return "is a FASTQ line missing, or are FASTA and FASTQ mixed?";
    if (is_digit(stray)) return "remove position numbers; colour space and quality files are not read";
    return is_visible(stray) ? "only letters and - * . may appear"
                             : "is the file damaged, or not plain text?";
}

}  // namespace

bool FastxReader::next_record() {
    for (std::string dropped; !append_bases(dropped, piece_bytes);) dropped.clear();
    if (!find_header()) return false;
    read_header();
    in_record_ = true;
    may_be_regular_ = format_ == Format::fasta;
    length_ = 0;
    return true;
}

bool FastxReader::append_bases(std::string& out, std::size_t limit) {
    for (std::size_t room = std::max<std::size_t>(limit, 1); in_record_;) {
        in_record_ = line_has_more() || next_sequence_line();
        if (!in_record_ || room == 0) break;
        const std::string_view text = unread_.substr(0, room);
        unread_.remove_prefix(text.size());
        std::size_t count = append_letters(out, text);
        if (unread_.empty() && may_be_regular_) count += append_regular_lines(out, room - count);
        length_ += count;
        room -= count;
    }
    return !in_record_;
}

bool FastxReader::find_header() {
    if (unread_.empty() && !next_filled_line()) return false;
    while (format_ == Format::unknown && unread_[0] == ';') {
        if (!next_filled_line()) return false;
    }
    const char mark = unread_[0];
    if (format_ == Format::unknown) {
        if (mark != '>' && mark != '@') {
            lines_.fail(
                fmt::format("starts with {}, not with '>' or '@' (is this FASTA or FASTQ?)", describe(mark)));
        }
        format_ = static_cast<Format>(mark);
    } else if (mark != static_cast<char>(format_)) {
        lines_.fail(fmt::format("found {} where a FASTQ record should start with '@' (is a line missing?)",
                                describe(mark)));
    }
    return true;
}

void FastxReader::read_header() {
    header_line_ = lines_.line();
    name_.clear();
    description_.clear();
    unread_.remove_prefix(1);
    skip_blanks();
    for (bool in_name = true; line_has_more(); unread_ = {}) {
        if (unread_.find('\0') != std::string_view::npos) {
            lines_.fail("byte 0x00 in a header (is the file damaged, or not plain text?)");
        }
        if (in_name) {
            const auto* end = std::ranges::find_if(unread_, [](unsigned char c) { return c <= ' '; });
            name_.append(unread_.begin(), end);
            lines_.with_context([&] { checked_name(name_); });
            unread_ = {end, unread_.end()};
            in_name = unread_.empty();
        }
        if (keeps_descriptions_ && description_.size() < most_description_bytes) description_ += unread_;
    }
    tidy_record_name(name_);
}

// Leaves the record when it returns false.
bool FastxReader::next_sequence_line() {
    while (next_filled_line()) {
        if (format_ == Format::fastq) {
            if (unread_[0] != '+') return true;
            skip_quality();
            return false;
        }
        if (unread_[0] != ';') return unread_[0] != '>';
    }
    if (format_ == Format::fastq) lines_.fail("the record ends before its '+' line (is the file cut off?)");
    return false;
}

std::size_t FastxReader::append_letters(std::string& out, std::string_view text) const {
    if (all_pass<is_letter>(text)) {
        out += text;
        return text.size();
    }
    const std::size_t before = out.size();
    for (const char c : text) {
        if (is_letter(c) || c == '-' || c == '*' || c == '.') {
            out += c;
        } else if (!is_blank(c)) {
            lines_.fail(fmt::format("{} in a sequence ({})", describe(c), remedy_for(c)));
        }
    }
    return out.size() - before;
}

// Nearly all FASTA is lines of one width, of letters alone. Those are copied first and checked together.
std::size_t FastxReader::append_regular_lines(std::string& out, std::size_t room) {
    const std::string_view text = lines_.peek_lines();
    const std::size_t width = text.find('\n');
    if (width == 0 || width == std::string_view::npos) return 0;
    const std::size_t most = std::min(room / width, text.size() / (width + 1));
    const auto line = [&](std::size_t index) { return text.data() + index * (width + 1); };
    std::size_t count = 0;
    while (count < most && is_letter(*line(count)) && line(count)[width] == '\n') ++count;

    const std::size_t before = out.size();
    out.resize(before + count * width);
    char* copy = out.data() + before;
    for (std::size_t index = 0; index < count; ++index) std::memcpy(copy + index * width, line(index), width);
    may_be_regular_ = all_pass<is_letter>({copy, count * width});
    if (!may_be_regular_) count = 0;
    out.resize(before + count * width);
    lines_.skip_lines(count, count * (width + 1));
    return count * width;
}

// A quality line may start with '@', so only the count of characters tells where a record ends.
void FastxReader::skip_quality() {
    while (line_has_more()) unread_ = {};
    std::uint64_t count = 0;
    std::uint64_t last_line = lines_.line();
    while (count < length_ && next_filled_line()) {
        const bool may_be_header = count > 0 && unread_[0] == '@';
        const std::uint64_t more = count_quality_line();
        if (may_be_header && count + more > length_) break;
        count += more;
        last_line = lines_.line();
    }
    if (count == length_) return;
    lines_.fail_at(last_line,
                   fmt::format("quality has {} characters, sequence has {} ({})", count, length_,
                               count < length_ ? "is the file cut off?" : "is a newline missing?"));
}

std::uint64_t FastxReader::count_quality_line() {
    std::uint64_t count = 0;
    for (; line_has_more(); unread_ = {}) {
        count += unread_.size();
        if (all_pass<is_visible>(unread_)) continue;
        for (const char c : unread_) {
            if (is_blank(c)) {
                --count;
            } else if (!is_visible(c)) {
                lines_.fail(fmt::format("{} in a quality line ({})", describe(c), remedy_for(c)));
            }
        }
    }
    return count;
}

bool FastxReader::next_piece() {
    const auto piece = lines_.next_piece(piece_bytes);
    unread_ = piece ? piece->text : std::string_view();
    line_ended_ = !piece || piece->ends_line;
    return piece.has_value();
}

bool FastxReader::line_has_more() {
    while (unread_.empty() && !line_ended_) next_piece();
    return !unread_.empty();
}

// True if the line goes on after the blanks.
bool FastxReader::skip_blanks() {
    while (line_has_more() && is_blank(unread_[0])) unread_.remove_prefix(1);
    return !unread_.empty();
}

// Moves to the first character, other than a blank, of a later line.
bool FastxReader::next_filled_line() {
    while (!line_ended_) next_piece();
    while (next_piece()) {
        if (skip_blanks()) return true;
    }
    return false;
}

}  // namespace chromawalk::io
