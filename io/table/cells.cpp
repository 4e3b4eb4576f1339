#include "chromawalk/io/table/cells.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/table/tsv.hpp"
#include "chromawalk/io/text/ascii.hpp"
#include "chromawalk/io/text/limits.hpp"

namespace chromawalk::io {
namespace {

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

void split_fields(std::span<char> line, char separator, Fields& fields) {
    split<false>(line, separator, OddSpaces::replace, fields);
}

std::size_t split_row(std::span<char> text, char separator, OddSpaces spaces, Fields& fields) {
    return split<true>(text, separator, spaces, fields) - text.data();
}

Cells cells_of(std::string_view line, char separator) {
    std::string text(line);
    Fields fields;
    try {
        split_fields(text, separator, fields);
    } catch (const Error&) {
        return {};
    }
    return {fields.begin(), fields.end()};
}

}  // namespace chromawalk::io
