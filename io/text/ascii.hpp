#pragma once

#include <string>
#include <string_view>

// Character classes that, unlike <cctype>, ignore the locale, accept any char and vectorise.
namespace chromawalk::io {

constexpr bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

constexpr bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

constexpr bool is_letter(char c) {
    return static_cast<unsigned char>((c | 0x20) - 'a') < 26;
}

/// Printable, and not a blank.
constexpr bool is_visible(char c) {
    return static_cast<unsigned char>(c - '!') <= '~' - '!';
}

inline std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& c : lower) {
        if (is_letter(c)) c |= 0x20;
    }
    return lower;
}

}  // namespace chromawalk::io
