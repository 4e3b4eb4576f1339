#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

// Markup for the body of an html_page. All arguments are text, unless they are called markup.
namespace chromawalk::io {

/// A row of names and values, in large type.
[[nodiscard]] std::string key_figures(const std::vector<std::pair<std::string, std::string>>& figures);

[[nodiscard]] std::string paragraph(std::string_view text);

[[nodiscard]] std::string figure(std::string_view caption, std::string_view markup);

/// Figures that stand side by side where there is room.
[[nodiscard]] std::string figure_row(std::string_view markup);

/// The first row is the header, and the columns after the first hold numbers.
[[nodiscard]] std::string data_table(const std::vector<std::vector<std::string>>& rows);

}  // namespace chromawalk::io
