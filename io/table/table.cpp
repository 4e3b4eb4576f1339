#include "chromawalk/io/table/table.hpp"

#include "chromawalk/io/system/log.hpp"
#include "chromawalk/io/text/encoding.hpp"
#include "chromawalk/io/text/limits.hpp"
#include "chromawalk/io/text/line_reader.hpp"

namespace chromawalk::io {
namespace {

/// Collects the rows that start in `lines`. `split(line, separator, fields)` returns the line after the row.
template <class Split>
Table collect_rows(const std::string& name, Lines lines, std::size_t first, std::optional<char> separator,
                   std::size_t most_rows, Split split) {
    const std::optional<char> declared = lines.empty() ? std::nullopt : declared_separator(lines[0]);
    Table table;
    table.name = name;
    table.separator = separator ? *separator : declared ? *declared : guess_separator(lines.subspan(first));
    Fields fields;
    for (std::size_t line = declared ? 1 : 0, next = 0; line < lines.size() && table.rows.size() < most_rows;
         line = next) {
        next = line + 1;
        const std::string_view text = trimmed(lines[line]);
        if (text.empty()) continue;
        if (line < first || text.starts_with('#')) {
            if (table.rows.empty()) table.comments.push_back({{std::string(text.substr(1))}, line + 1});
            continue;
        }
        try {
            next = split(line, table.separator, fields);
        } catch (const Error& error) {
            table.fail(line + 1, "{}", error.what());
        }
        if (!fields.empty())
            table.rows.push_back({{fields.begin(), fields.end()}, line + 1, text.starts_with('"')});
    }
    return table;
}

}  // namespace

std::size_t Table::width() const {
    std::size_t most = 0;
    for (const TableRow& row : rows) most = std::max(most, row.size());
    return most;
}

std::size_t Table::margin() const {
    std::size_t column = 0;
    const auto is_empty = [&](const TableRow& row) { return row[column].empty(); };
    while ((has_header() || !rows.empty()) && is_empty(header) && std::ranges::all_of(rows, is_empty))
        ++column;
    return column;
}

std::size_t Table::first_named() const {
    std::size_t column = margin();
    while (has_header() && header[column].empty()) ++column;
    return column;
}

std::string Table::last_cell(const TableRow& row, std::size_t column) const {
    std::string text(row[column]);
    if (separator != ' ' || column + 1 < header.size()) return text;
    while (++column < row.size()) text.append(" ").append(row[column]);
    return text;
}

std::string Table::show_column(std::size_t column) const {
    return header[column].empty() ? fmt::format("column {}", column + 1)
                                  : fmt::format("column {} ('{}')", column + 1, header[column]);
}

void Table::warn_of_unnamed_cells(std::size_t first, std::string_view remedy) {
    CellTally unnamed;
    for (const TableRow& row : rows) {
        for (std::size_t column = std::max(first, header.size()); column < row.size(); ++column) {
            if (!row[column].empty()) unnamed.add(row, column);
        }
    }
    if (unnamed.count > 0)
        warn(unnamed.line, "'{:.40}' is not used ({} in all; {})", unnamed.cell,
             show_count(unnamed.count, "such cell"), remedy);
}

std::string Table::place(std::uint64_t line) const {
    return line == 0 ? name : fmt::format("{}:{}", name, line);
}

TextLines::TextLines(const std::string& path) {
    LineReader source(path);
    name_ = source.name();
    while (const auto line = source.next_line())
        text_.append(source.with_context([&] { return as_utf8(*line); })).push_back('\n');
    lines_ = lines_of(text_);
}

std::vector<std::string_view> lines_of(std::string_view text) {
    std::vector<std::string_view> lines;
    for (std::size_t end = 0; (end = text.find('\n')) != std::string_view::npos; text.remove_prefix(end + 1))
        lines.push_back(text.substr(0, end));
    return lines;
}

Table split_table(const TextLines& text, std::optional<char> separator, OddSpaces spaces) {
    const Lines lines = text.lines();
    const auto start = [&](std::size_t line) -> std::size_t { return lines[line].data() - lines[0].data(); };
    std::string copy = lines.empty() ? "" : std::string(lines[0].begin(), lines.back().end()) + '\n';
    return collect_rows(
        text.name(), lines, 0, separator, SIZE_MAX, [&](std::size_t line, char between, Fields& fields) {
            const std::size_t end =
                start(line) + split_row(std::span(copy).subspan(start(line)), between, spaces, fields);
            std::ranges::for_each(fields, checked_name);
            while (line < lines.size() && start(line) <= end) ++line;
            return line;
        });
}

Table split_head(const std::string& name, Lines lines, std::optional<char> separator) {
    constexpr std::size_t most_rows = 1000;
    const auto first = std::ranges::find_if_not(
        lines, [](std::string_view line) { return is_blank_or_comment(line) || line.starts_with('%'); });
    std::string copy;
    return collect_rows(name, lines, first - lines.begin(), separator, most_rows,
                        [&](std::size_t line, char between, Fields& fields) {
                            split_fields(copy = lines[line], between, fields);
                            return line + 1;
                        });
}

}  // namespace chromawalk::io
