#include "chromawalk/io/table/tsv.hpp"

#include <algorithm>
#include <charconv>

#include "chromawalk/io/text/ascii.hpp"

namespace chromawalk::io {
namespace {

bool is_unsigned_number(std::string_view text) {
    if (text.empty() || !(is_digit(text[0]) || text[0] == '.')) return false;
    double value = 0;
    const char* end = text.data() + text.size();
    return std::from_chars(text.data(), end, value).ptr == end;
}

}  // namespace

bool needs_apostrophe(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of('\''), text.size()));
    if (text.starts_with('+') || text.starts_with('-')) return !is_unsigned_number(text.substr(1));
    return text.starts_with('=') || text.starts_with('@') || text.starts_with('"') || text.starts_with('#');
}

std::string tsv_field(std::string_view text) {
    std::string field;
    append_tsv_field(text, field);
    return field;
}

std::string text_of_tsv_field(std::string_view field) {
    std::string text;
    for (std::size_t at = 0; at < field.size(); ++at) {
        if (field[at] != '\\' || at + 1 == field.size()) {
            text += field[at];
            continue;
        }
        const char escape = field[++at];
        text += escape == 't' ? '\t' : escape == 'n' ? '\n' : escape == 'r' ? '\r' : escape;
    }
    return std::string(without_apostrophe(text));
}

void append_tsv_field(std::string_view text, std::string& out) {
    if (needs_apostrophe(text)) out += '\'';
    if (std::ranges::none_of(text, [](unsigned char c) { return c < ' ' || c == '\\'; })) {
        out += text;
        return;
    }
    for (const char c : text) {
        const char escape = c == '\t' ? 't' : c == '\n' ? 'n' : c == '\r' ? 'r' : c;
        if (escape != c || c == '\\') out += '\\';
        out += escape;
    }
}

}  // namespace chromawalk::io
