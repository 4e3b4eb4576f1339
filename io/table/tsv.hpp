#pragma once

#include <string>
#include <string_view>

namespace chromawalk::io {

/// `text` as one field of a TSV line. Tab, newline, CR and backslash become \t, \n, \r and two backslashes.
/// A leading = + - @ # or double quote, which a reader would take for a formula, a comment or quoting, gets
/// an apostrophe before it, unless the text is a plain number.
[[nodiscard]] std::string tsv_field(std::string_view text);
void append_tsv_field(std::string_view text, std::string& out);

/// The text that tsv_field() has made `field` from.
[[nodiscard]] std::string text_of_tsv_field(std::string_view field);

/// Whether tsv_field() puts an apostrophe before `text`. It does so too where apostrophes stand before such
/// a text already, so that no two names are written alike.
[[nodiscard]] bool needs_apostrophe(std::string_view text);

/// Undoes that apostrophe, so that a name is itself again when our own table is read.
[[nodiscard]] inline std::string_view without_apostrophe(std::string_view field) {
    return field.starts_with('\'') && needs_apostrophe(field) ? field.substr(1) : field;
}

}  // namespace chromawalk::io
