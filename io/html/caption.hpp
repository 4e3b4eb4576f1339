#pragma once

#include <string>
#include <string_view>

namespace chromawalk::io {

/// Text, not markup, for a narrow place in a drawing.
struct Caption {
    std::string text;
    unsigned width = 0;  ///< In letters; a character of an East Asian script, or an emoji, takes two.
};

/// UTF-8 `text` in at most `width` letters. Its middle gives way, since names often differ only at an end.
[[nodiscard]] Caption shorten(std::string_view text, unsigned width);

}  // namespace chromawalk::io
