#include "chromawalk/io/text/cells.hpp"

#include <algorithm>
#include <array>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/text/ascii.hpp"
#include "chromawalk/io/text/limits.hpp"
#include "chromawalk/io/text/tsv.hpp"

namespace chromawalk::io {
namespace {

struct Space {
    std::string_view text;
    bool has_width;
};

constexpr std::array<Space, 6> odd_spaces{{{"\u00a0", true},
                                           {"\u2007", true},
                                           {"\u202f", true},
                                           {"\u200b", false},
                                           {"\u2060", false},
                                           {"\ufeff", false}}};

/// Returns the new end.
char* replace_odd_spaces(char* out, const char* end) {
    for (std::string_view rest(out, end); !rest.empty();) {
        const auto* space =
            std::ranges::find_if(odd_spaces, [&](const Space& odd) { return rest.starts_with(odd.text); });
        const bool is_odd = space != odd_spaces.end();
        if (!is_odd || space->has_width) *out++ = is_odd ? ' ' : rest.front();
        rest.remove_prefix(is_odd ? space->text.size() : 1);
    }
    return out;
}

/// Moves the text between the quotes to `at`, and `at` past the closing quote. Returns the text's end.
char* unquote(char*& at, const char* end, std::string_view if_open) {
    char* out = at++;
    for (;; *out++ = *at++) {
        if (at == end) throw Error("{}", if_open);
        if (*at == '"' && (++at == end || *at != '"')) return out;
    }
}

/// Returns where the row ends. A single line is spared the test for newlines.
template <bool ManyLines>
char* split(std::span<char> text, char separator, OddSpaces spaces, Fields& fields) {
    constexpr std::string_view if_open =
        ManyLines ? "a quote is never closed (add one)"
                  : "a quote is not closed on its line (close it, or join the lines)";
    const char also = separator == ' ' ? '\t' : separator;
    const char* const end = text.data() + text.size();
    char* at = text.data();
    const auto in_row = [&] { return at < end && !(ManyLines && *at == '\n'); };
    for (fields.clear(); in_row(); at += in_row() ? 1 : 0) {
        while (at < end && is_blank(*at) && (separator == ' ' || *at != separator)) ++at;
        char* const begin = at;
        char* out = at < end && *at == '"' ? unquote(at, end, if_open) : nullptr;
        char* const rest = at;
        unsigned bits = out == nullptr ? 0 : 0x80;
        while (in_row() && *at != separator && *at != also) bits |= static_cast<unsigned char>(*at++);
        out = out == nullptr ? at : std::copy(rest, at, out);
        if (bits >= 0x80 && spaces == OddSpaces::replace) out = replace_odd_spaces(begin, out);
        if (fields.size() == max_columns) {
            throw Error("the row has more than {} columns (are its newlines missing?)", max_columns);
        }
        fields.push_back(without_apostrophe(trimmed({begin, out})));
    }
    while (!fields.empty() && fields.back().empty()) fields.pop_back();
    return at;
}

}  // namespace

std::string_view trimmed(std::string_view text) {
    if (text.empty() || (is_visible(text.front()) && is_visible(text.back()))) [[likely]] {
        return text;
    }
    const auto strip = [&](std::string_view space) {
        while (text.starts_with(space)) text.remove_prefix(space.size());
        while (text.ends_with(space)) text.remove_suffix(space.size());
    };
    for (std::size_t before = 0; before != text.size();) {
        before = text.size();
        for (const std::string_view blank : {" ", "\t", "\n"}) strip(blank);
        for (const Space& space : odd_spaces) strip(space.text);
    }
    return text;
}

bool is_blank_or_comment(std::string_view line) {
    line = trimmed(line);
    return line.empty() || line.front() == '#';
}

std::string without_odd_spaces(std::string text) {
    text.resize(replace_odd_spaces(text.data(), text.data() + text.size()) - text.data());
    return text;
}

void split_fields(std::span<char> line, char separator, Fields& fields) {
    split<false>(line, separator, OddSpaces::replace, fields);
}

std::size_t split_row(std::span<char> text, char separator, OddSpaces spaces, Fields& fields) {
    return split<true>(text, separator, spaces, fields) - text.data();
}

std::optional<char> declared_separator(std::string_view first_line) {
    std::string line = lower_case(first_line);
    std::erase(line, '"');
    if (line.size() < 5 || !line.starts_with("sep=")) return std::nullopt;
    // A spreadsheet that saves the file again fills the row up with separators.
    return line.find_first_not_of(line.substr(4, 1) + ",; \t", 4) == std::string::npos
               ? std::optional(line[4])
               : std::nullopt;
}

}  // namespace chromawalk::io
