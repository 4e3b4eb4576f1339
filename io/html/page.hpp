#pragma once

#include <string>
#include <string_view>

namespace chromawalk::io {

/// `text` as the content of an element or of a quoted attribute, in HTML or SVG.
[[nodiscard]] std::string escape_markup(std::string_view text);

/// A whole page that loads nothing and runs no script. `title` is text; `body` is markup.
[[nodiscard]] std::string html_page(std::string_view title, std::string_view body);

}  // namespace chromawalk::io
