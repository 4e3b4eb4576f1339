#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/text/ascii.hpp"
#include "chromawalk/io/text/encoding.hpp"

// What PAF and GFA lines have in common.
namespace chromawalk::io {

/// Keeps the sum of two lengths within 32 bits.
inline constexpr std::uint32_t max_read_length = (1U << 31) - 1;

[[nodiscard]] inline std::string_view trim_blanks(std::string_view text) {
    while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    return text;
}

[[nodiscard]] inline bool is_blank_or_comment(std::string_view line) {
    line = trim_blanks(line);
    return line.empty() || line.front() == '#';
}

[[nodiscard]] inline bool is_ascii(std::string_view text) {
    unsigned char bits = 0;
    for (const char c : text) bits |= static_cast<unsigned char>(c);
    return bits < 0x80;
}

/// Throws an Error that gives the cause alone.
[[nodiscard]] inline std::string as_utf8(std::string_view line) {
    if (is_ascii(line)) return std::string(line);
    if (is_foreign_code_page(line))
        throw Error("the line is neither UTF-8 nor Windows-1252 (save the file as UTF-8)");
    std::string text(line);
    ensure_utf8(text);
    return text;
}

/// Takes the text before the first `separator`, and that separator, off `rest`.
[[nodiscard]] inline std::string_view take_field(std::string_view& rest, char separator = '\t') {
    const std::size_t end = rest.find(separator);
    const std::string_view field = rest.substr(0, end);
    rest.remove_prefix(end == std::string_view::npos ? rest.size() : end + 1);
    return field;
}

/// A length or a position. `what` names it in the error.
[[nodiscard]] inline std::uint32_t parse_length(std::string_view text, std::string_view what) {
    std::uint64_t value = 0;
    bool valid = !text.empty();
    for (const char c : text) {
        value = 10 * value + static_cast<unsigned>(c - '0');
        valid &= is_digit(c) && value <= max_read_length;
    }
    if (!valid) {
        throw Error("{} is '{:.40}' (expected a whole number from 0 to {})", what, text, max_read_length);
    }
    return static_cast<std::uint32_t>(value);
}

}  // namespace chromawalk::io
