#pragma once

#include <string>
#include <string_view>

namespace chromawalk::io {

/// `text` as one field of a TSV line. Tab, newline, CR and backslash become \t, \n, \r and two backslashes.
/// A leading = + - @ # or double quote, which a reader would take for a formula, a comment or quoting, gets
/// an apostrophe before it, unless the text is a plain number.
[[nodiscard]] std::string tsv_field(std::string_view text);

}  // namespace chromawalk::io
