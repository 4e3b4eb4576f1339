#pragma once

#include <string>
#include <string_view>

// Names as single words, for formats that split at blanks.
namespace chromawalk::io {

/// Percent-encodes blanks and control characters, and a '%' that would read as the start of such a code.
[[nodiscard]] std::string word_for(std::string_view name);

/// Undoes word_for.
[[nodiscard]] std::string name_for(std::string_view word);

}  // namespace chromawalk::io
