#pragma once

#include <cstdint>
#include <string_view>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/table/cells.hpp"
#include "chromawalk/io/text/ascii.hpp"
#include "chromawalk/io/text/limits.hpp"

// What PAF and GFA lines have in common.
namespace chromawalk::io {

/// Keeps the sum of two lengths within 32 bits.
inline constexpr std::uint32_t max_read_length = (1U << 31) - 1;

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
