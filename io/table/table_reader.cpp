#include "chromawalk/io/table/table_reader.hpp"

#include <algorithm>
#include <span>

#include "chromawalk/io/text/encoding.hpp"
#include "chromawalk/io/text/limits.hpp"
#include "chromawalk/io/text/line_reader.hpp"

namespace chromawalk::io {
namespace {

/// A whole text, as UTF-8.
class Text {
public:
    explicit Text(LineReader& source) {
        while (const auto line = source.next_line()) {
            text_.append(source.with_context([&] { return as_utf8(*line); })).push_back('\n');
            starts_.push_back(text_.size());
        }
    }

    [[nodiscard]] std::size_t lines() const { return starts_.size() - 1; }

    [[nodiscard]] std::string_view operator[](std::size_t line) const {
        return std::string_view(text_).substr(starts_[line], starts_[line + 1] - starts_[line] - 1);
    }

    /// Splits the row that starts in `line`, and returns the line after it.
    std::size_t split(std::size_t line, char separator, OddSpaces spaces, Fields& fields) {
        const std::size_t end =
            starts_[line] + split_row(std::span(text_).subspan(starts_[line]), separator, spaces, fields);
        while (line < lines() && starts_[line] <= end) ++line;
        return line;
    }

private:
    std::string text_;
    std::vector<std::size_t> starts_{0};
};

bool has_unquoted(std::string_view line, char separator) {
    bool quoted = false;
    for (const char c : trimmed(line)) {
        if (c == '"') quoted = !quoted;
        if (c == separator && !quoted) return true;
    }
    return false;
}

// Semicolon goes before comma because tables that use it have decimal commas.
char guess_separator(const Text& text) {
    const auto rows_with = [&](char separator) {
        std::size_t rows = 0;
        for (std::size_t line = 0; line < text.lines(); ++line) {
            rows += !is_blank_or_comment(text[line]) && has_unquoted(text[line], separator) ? 1 : 0;
        }
        return rows;
    };
    const char best = std::max({'\t', ';', ','}, [&](char a, char b) { return rows_with(a) < rows_with(b); });
    return 2 * rows_with(best) > rows_with(' ') ? best : ' ';
}

void drop_columns(std::span<TableRow> rows, std::size_t count) {
    for (TableRow& row : rows) row.fields.erase(row.fields.begin(), row.fields.begin() + count);
}

void drop_empty_columns(std::span<TableRow> rows) {
    std::size_t count = 0;
    const auto is_empty = [&](const TableRow& row) { return row.fields[count].empty(); };
    while (!rows.empty() && std::ranges::all_of(rows, is_empty)) ++count;
    drop_columns(rows, count);
}

// Two data columns must remain, or the numbers may be the names that the table is about.
bool are_numbered(std::span<const TableRow> rows, std::size_t width) {
    if (rows.empty() || width < 3) return false;
    std::size_t number = rows[0].fields[0] == "0" ? 0 : 1;
    return std::ranges::all_of(rows, [&](const TableRow& row) {
        return row.fields.size() > 1 && row.fields[0] == std::to_string(number++);
    });
}

// write.csv and pandas leave the name of that column empty; write.table omits it, and quotes the numbers.
void drop_row_numbers(std::span<TableRow> rows, bool second_row_is_quoted) {
    if (rows.size() < 2) return;
    const std::vector<std::string>& header = rows[0].fields;
    const std::span<TableRow> body = rows.subspan(1);
    if (header[0].empty()) {
        if (are_numbered(body, header.size())) drop_columns(rows, 1);
    } else if (body[0].fields.size() == header.size() + 1 && second_row_is_quoted) {
        if (are_numbered(body, header.size() + 1)) drop_columns(body, 1);
    }
}

}  // namespace

std::vector<TableRow> read_table(const std::string& path, OddSpaces spaces) {
    LineReader source(path);
    Text text(source);
    const std::optional<char> declared = text.lines() == 0 ? std::nullopt : declared_separator(text[0]);
    const char separator = declared ? *declared : guess_separator(text);

    std::vector<TableRow> rows;
    bool second_row_is_quoted = false;
    Fields fields;
    for (std::size_t line = declared ? 1 : 0, next = 0; line < text.lines(); line = next) {
        next = line + 1;
        if (is_blank_or_comment(text[line])) continue;
        if (rows.size() == 1) second_row_is_quoted = text[line].starts_with("\"1\"");
        source.with_context_at(line + 1, [&] {
            next = text.split(line, separator, spaces, fields);
            std::ranges::for_each(fields, checked_name);
        });
        if (!fields.empty()) rows.push_back({{fields.begin(), fields.end()}, line + 1, separator == ' '});
    }
    drop_empty_columns(rows);
    drop_row_numbers(rows, second_row_is_quoted);
    return rows;
}

}  // namespace chromawalk::io
