#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

// The numbers in the cells of a table.
namespace chromawalk::io {

enum class Decimal : std::uint8_t {
    unknown,        ///< Either mark, but 1,234 is refused.
    comma_is_seen,  ///< Either mark, but 1.234 is refused.
    point,          ///< Commas group thousands.
    comma,          ///< Points group thousands.
};

/// A finite value, or why the cell has none. The caller words the error, since it knows the remedy.
struct Number {
    enum class Fault : std::uint8_t { none, missing, ambiguous, invalid };

    double value = 0;
    Fault fault = Fault::none;
};

/// What is too small for a double is 0.
[[nodiscard]] Number parse_number(std::string_view text, Decimal decimal);

[[nodiscard]] std::optional<std::uint64_t> whole_number(std::string_view text);

/// With either decimal mark. NaN and infinity do not count.
[[nodiscard]] bool is_number(std::string_view text);

/// Empty, or one of the ways to write "not available".
[[nodiscard]] bool is_missing(std::string_view text);

/// A number that whole_number() does not take.
[[nodiscard]] inline bool is_fraction(std::string_view text) {
    return is_number(text) && !whole_number(text);
}

/// Neither a number nor a missing one.
[[nodiscard]] inline bool is_word(std::string_view text) {
    return !is_number(text) && !is_missing(text);
}

/// Whether `cell` shows that its table has decimal commas. Between semicolons, even 1,234 does.
[[nodiscard]] bool has_decimal_comma(std::string_view cell, char separator);

}  // namespace chromawalk::io
