#include "chromawalk/io/table/cells.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/table/tsv.hpp"
#include "chromawalk/io/text/ascii.hpp"
#include "chromawalk/io/text/limits.hpp"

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

bool has_visible_ends(std::string_view text) {
    return !text.empty() && is_visible(text.front()) && is_visible(text.back());
}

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

/// Eight bytes at a time, so it may stop early near `end`.
char* skip_ascii_above(std::uint8_t highest, char* at, const char* end) {
    constexpr std::uint64_t ones = 0x0101010101010101;
    for (std::uint64_t word = 0; end - at >= 8; at += 8) {
        std::memcpy(&word, at, sizeof word);
        const std::uint64_t others = ((word - ones * (highest + 1)) | word) & ones << 7;
        if (others != 0) return at + std::countr_zero(others) / 8;
    }
    return at;
}

/// Returns where the row ends. A single line is spared the test for newlines.
template <bool ManyLines>
char* split(std::span<char> text, char separator, OddSpaces spaces, Fields& fields) {
    constexpr std::string_view if_open =
        ManyLines ? "a quote is never closed (add one)"
                  : "a quote is not closed on its line (close it, or join the lines)";
    const char also = separator == ' ' ? '\t' : separator;
    const std::uint8_t highest = std::clamp<std::uint8_t>(separator, '\n', 0x7f);
    const char* const end = text.data() + text.size();
    char* at = text.data();
    const auto in_row = [&] { return at < end && !(ManyLines && *at == '\n'); };
    for (fields.clear(); in_row(); at += in_row() ? 1 : 0) {
        while (at < end && is_blank(*at) && (separator == ' ' || *at != separator)) ++at;
        char* const begin = at;
        char* out = at < end && *at == '"' ? unquote(at, end, if_open) : nullptr;
        char* const rest = at;
        bool is_plain = out == nullptr;
        for (;; ++at) {
            at = skip_ascii_above(highest, at, end);
            if (!in_row() || *at == separator || *at == also) break;
            is_plain = is_plain && static_cast<signed char>(*at) >= 0;
        }
        out = out == nullptr ? at : std::copy(rest, at, out);
        if (!is_plain && spaces == OddSpaces::replace) out = replace_odd_spaces(begin, out);
        if (fields.size() == max_columns) {
            throw Error("the row has more than {} columns (are its newlines missing?)", max_columns);
        }
        const std::string_view field(begin, out);
        fields.push_back(without_apostrophe(has_visible_ends(field) ? field : trimmed(field)));
    }
    while (!fields.empty() && fields.back().empty()) fields.pop_back();
    return at;
}

}  // namespace

std::string_view trimmed(std::string_view text) {
    if (has_visible_ends(text)) return text;
    const auto strip = [&](std::string_view space) {
        while (text.starts_with(space)) text.remove_prefix(space.size());
        while (text.ends_with(space)) text.remove_suffix(space.size());
    };
    for (std::size_t before = 0; before != text.size() && !text.empty();) {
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
