#include "chromawalk/io/table/separator.hpp"

#include <algorithm>
#include <string>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/table/cells.hpp"
#include "chromawalk/io/table/numbers.hpp"

namespace chromawalk::io {
namespace {

/// A quote within a cell, as in 5", opens nothing.
bool has_unquoted(std::string_view line, char separator) {
    bool quoted = false;
    char before = ' ';
    for (const char c : line) {
        if (c == '"') quoted = !quoted && std::string_view(" \t,;\"").find(before) != std::string_view::npos;
        if (c == separator && !quoted) return true;
        before = c;
    }
    return false;
}

/// Whether `separator` cuts `line` into at least `least` cells, of which only numbers hold commas.
bool has_commas_in_numbers_only(std::string_view line, char separator, std::size_t least) {
    const Cells cells = cells_of(line, separator);
    const auto is_fine = [](const std::string& cell) {
        return cell.find(',') == std::string::npos || is_number(cell);
    };
    return cells.size() >= least && cells[0].find(',') == std::string::npos &&
           std::ranges::all_of(cells, is_fine);
}

}  // namespace

char named_separator(std::string_view name) {
    if (name == "tab" || name == "\\t" || name == "\t") return '\t';
    if (name == "comma") return ',';
    if (name == "semicolon") return ';';
    if (name == "space" || name == " ") return ' ';
    if (name.size() == 1 && name != "\"" && name != "\n" && static_cast<signed char>(name[0]) > 0)
        return name[0];
    throw Error(Status::bad_usage,
                fmt::format("--separator: '{}' is not tab, comma, semicolon, space or one ASCII character "
                            "other than a quote",
                            name));
}

std::optional<char> declared_separator(std::string_view first_line) {
    std::string line = lower_case(first_line);
    std::erase(line, '"');
    if (line.size() < 5 || !line.starts_with("sep=")) return std::nullopt;
    // A spreadsheet that saves the file again fills the row up with separators.
    return line.find_first_not_of(line.substr(4, 1) + ",; \t", 4) == std::string::npos
               ? std::optional(line[4])
               : std::nullopt;
}

char guess_separator(Lines lines) {
    std::size_t tabs = 0;
    std::size_t semicolons = 0;
    std::size_t commas = 0;
    std::size_t blanks = 0;
    bool commas_are_decimal = true;  // between blanks
    for (std::string_view line : lines) {
        if (is_blank_or_comment(line)) continue;
        line = trimmed(line);
        const bool has_tab = has_unquoted(line, '\t');
        const bool has_semicolon = has_unquoted(line, ';');
        tabs += has_tab ? 1 : 0;
        semicolons += has_semicolon ? 1 : 0;
        blanks += has_tab || has_unquoted(line, ' ') ? 1 : 0;
        if (!has_unquoted(line, ',') || (has_semicolon && has_commas_in_numbers_only(line, ';', 2))) continue;
        ++commas;
        commas_are_decimal = commas_are_decimal && has_commas_in_numbers_only(line, ' ', 3);
    }
    if (commas_are_decimal) commas = 0;
    const std::size_t half = std::max({tabs, semicolons, commas, blanks}) / 2;
    if (tabs > half) return '\t';
    if (std::max(semicolons, commas) <= half) return ' ';
    return semicolons >= commas ? ';' : ',';
}

}  // namespace chromawalk::io
