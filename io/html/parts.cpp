#include "chromawalk/io/html/parts.hpp"

#include <fmt/format.h>

#include "chromawalk/io/html/page.hpp"

namespace chromawalk::io {

std::string key_figures(const std::vector<std::pair<std::string, std::string>>& figures) {
    std::string markup;
    for (const auto& [name, value] : figures)
        markup +=
            fmt::format("<div><dt>{}</dt><dd>{}</dd></div>\n", escape_markup(name), escape_markup(value));
    return fmt::format("<dl class=\"row\">\n{}</dl>\n", markup);
}

std::string paragraph(std::string_view text) {
    return fmt::format("<p>{}</p>\n", escape_markup(text));
}

std::string figure(std::string_view caption, std::string_view markup) {
    return fmt::format("<figure><figcaption>{}</figcaption>\n{}</figure>\n", escape_markup(caption), markup);
}

std::string figure_row(std::string_view markup) {
    return fmt::format("<div class=\"row\">\n{}</div>\n", markup);
}

std::string data_table(const std::vector<std::vector<std::string>>& rows) {
    std::string markup;
    for (const std::vector<std::string>& row : rows) {
        markup += "<tr>";
        for (const std::string& cell : row)
            markup += fmt::format("<{0}>{1}</{0}>", &row == rows.data() ? "th" : "td", escape_markup(cell));
        markup += "</tr>\n";
    }
    return fmt::format("<table class=\"data\">\n{}</table>\n", markup);
}

}  // namespace chromawalk::io
