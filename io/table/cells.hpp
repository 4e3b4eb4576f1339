#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "chromawalk/io/text/spaces.hpp"

// How a row of any table is cut into cells. Errors give the cause alone; the caller knows file and line.
namespace chromawalk::io {

using Fields = std::vector<std::string_view>;
using Cells = std::vector<std::string>;

/// Text pasted from a web page or a word processor has no-break and zero-width spaces, which would make a
/// second name that looks like the first. They become blanks and nothing, except in the paths of files.
enum class OddSpaces : std::uint8_t { replace, keep };

/// Splits `line` into trimmed fields, without the empty ones at its end. The separator ' ' stands for any run
/// of blanks. Quotes as in CSV, odd spaces and the apostrophe of tsv_field() are undone in place.
void split_fields(std::span<char> line, char separator, Fields& fields);

/// Likewise for the first row of `text`, which ends with the first '\n' outside quotes. Returns its length.
std::size_t split_row(std::span<char> text, char separator, OddSpaces spaces, Fields& fields);

/// The fields of a line that may be no row at all. None if it cannot be split.
[[nodiscard]] Cells cells_of(std::string_view line, char separator);

}  // namespace chromawalk::io
