#pragma once

#include <string>
#include <string_view>

#include "chromawalk/io/text/ascii.hpp"

// Odd spaces are the no-break and zero-width ones of pasted text.
namespace chromawalk::io {

/// Whether trimmed() surely has nothing to do.
[[nodiscard]] inline bool has_visible_ends(std::string_view text) {
    return !text.empty() && is_visible(text.front()) && is_visible(text.back());
}

/// Without blanks, newlines and odd spaces at either end.
[[nodiscard]] std::string_view trimmed(std::string_view text);

[[nodiscard]] bool is_blank_or_comment(std::string_view line);

[[nodiscard]] std::string without_odd_spaces(std::string text);

/// Turns odd spaces into blanks, or nothing if they have no width, in place. Returns the new end.
char* replace_odd_spaces(char* out, const char* end);

}  // namespace chromawalk::io
