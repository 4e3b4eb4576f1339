#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "chromawalk/io/table/cells.hpp"

// The numbers in the cells of a table. Errors say what is wrong; the caller knows the file and the line.
namespace chromawalk::io {

enum class Decimal : std::uint8_t {
    unknown,        ///< Either mark, but 1,234 is refused.
    comma_is_seen,  ///< Either mark, but 1.234 is refused.
    point,          ///< Commas group thousands.
    comma,          ///< Points group thousands.
};

/// Whether `text` reads like 1,234 or 12,345,678 with `mark` for the comma.
[[nodiscard]] bool may_be_grouped(std::string_view text, char mark);

/// With either decimal mark. NaN and infinity do not count.
[[nodiscard]] bool is_number(std::string_view text);

/// Empty, or one of the ways to write "not available".
[[nodiscard]] bool is_missing(std::string_view text);

[[nodiscard]] std::optional<std::uint64_t> whole_number(std::string_view text);

/// Throws unless `text` is a finite number of at least 0.
[[nodiscard]] double parse_weight(std::string_view text, Decimal decimal);

}  // namespace chromawalk::io
