#pragma once

#include <optional>
#include <span>
#include <string_view>

// Which character separates the columns of a table. A blank stands for any run of blanks.
namespace chromawalk::io {

using Lines = std::span<const std::string_view>;

/// Of "tab", "comma", "semicolon", "space", "\t" or the character itself. Throws bad usage for other text.
[[nodiscard]] char named_separator(std::string_view name);

/// The X of Excel's first line "sep=X".
[[nodiscard]] std::optional<char> declared_separator(std::string_view first_line);

/// A tab if most rows have one, else the semicolon or comma that most have, else a blank. Comments, quoted
/// text and decimal commas do not count.
[[nodiscard]] char guess_separator(Lines lines);

}  // namespace chromawalk::io
