#include "chromawalk/io/table_reader.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "chromawalk/io/text/ascii.hpp"
#include "chromawalk/io/text/encoding.hpp"
#include "chromawalk/io/text/line_reader.hpp"

namespace chromawalk::io {
namespace {

constexpr auto npos = std::string_view::npos;

std::string_view trimmed(std::string_view text) {
    // The last two, no-break space and zero-width space, come with text pasted from web pages.
    constexpr std::array<std::string_view, 5> spaces{" ", "\t", "\n", "\u00a0", "\u200b"};
    for (std::size_t before = npos; before != text.size();) {
        before = text.size();
        for (const std::string_view space : spaces) {
            if (text.starts_with(space)) text.remove_prefix(space.size());
            if (text.ends_with(space)) text.remove_suffix(space.size());
        }
    }
    return text;
}

bool is_ignored(std::string_view line) {
    line = trimmed(line);
    return line.empty() || line.starts_with('#');
}

bool has_unquoted(std::string_view line, char separator) {
    bool quoted = false;
    for (const char c : trimmed(line)) {
        if (c == '"') quoted = !quoted;
        if (c == separator && !quoted) return true;
    }
    return false;
}

// Semicolon goes before comma because tables that use it have decimal commas.
char guess_separator(std::span<const std::string> lines) {
    const auto rows_with = [&](char separator) {
        return std::ranges::count_if(lines, [&](const std::string& line) {
            return !is_ignored(line) && has_unquoted(line, separator);
        });
    };
    const char best = std::max({'\t', ';', ','}, [&](char a, char b) { return rows_with(a) < rows_with(b); });
    return 2 * rows_with(best) > rows_with(' ') ? best : ' ';
}

/// Splits lines into rows. The separator ' ' stands for any run of blanks.
class RowParser {
public:
    RowParser(const LineReader& source, std::span<const std::string> lines, char separator)
        : source_(source), lines_(lines), separator_(separator) {}

    std::vector<TableRow> parse() {
        std::vector<TableRow> rows;
        while (line_ < lines_.size()) {
            rest_ = lines_[line_++];
            if (is_ignored(rest_)) continue;
            TableRow row{{}, line_, separator_ == ' '};
            while (!rest_.empty()) row.fields.push_back(take_field());
            while (!row.fields.empty() && row.fields.back().empty()) row.fields.pop_back();
            if (!row.fields.empty()) rows.push_back(std::move(row));
        }
        return rows;
    }

private:
    [[nodiscard]] bool separates(char c) const { return separator_ == ' ' ? is_blank(c) : c == separator_; }

    std::string take_field() {
        while (!rest_.empty() && is_blank(rest_[0]) && (separator_ == ' ' || !separates(rest_[0]))) {
            rest_.remove_prefix(1);
        }
        std::string field = rest_.starts_with('"') ? take_quoted() : std::string();
        const std::size_t length =
            std::ranges::find_if(rest_, [this](char c) { return separates(c); }) - rest_.begin();
        field += rest_.substr(0, length);
        rest_.remove_prefix(std::min(length + 1, rest_.size()));
        return std::string(trimmed(field));
    }

    std::string take_quoted() {
        const std::uint64_t first_line = line_;
        std::string text;
        rest_.remove_prefix(1);
        for (;;) {
            const std::size_t quote = rest_.find('"');
            text += rest_.substr(0, quote);
            if (quote == npos) {
                if (line_ == lines_.size()) source_.fail_at(first_line, "a quote is never closed (add one)");
                text += '\n';
                rest_ = lines_[line_++];
                continue;
            }
            rest_.remove_prefix(quote + 1);
            if (!rest_.starts_with('"')) return text;
            text += '"';
            rest_.remove_prefix(1);
        }
    }

    const LineReader& source_;
    std::span<const std::string> lines_;
    char separator_;
    std::uint64_t line_ = 0;  // The number of the line that rest_ belongs to.
    std::string_view rest_;
};

void drop_first_column(std::span<TableRow> rows) {
    for (TableRow& row : rows) row.fields.erase(row.fields.begin());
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
void drop_row_numbers(std::span<TableRow> rows, std::span<const std::string> lines) {
    if (rows.size() < 2) return;
    const std::vector<std::string>& header = rows[0].fields;
    const std::span<TableRow> body = rows.subspan(1);
    if (header[0].empty()) {
        if (are_numbered(body, header.size())) drop_first_column(rows);
    } else if (body[0].fields.size() == header.size() + 1 && lines[body[0].line - 1].starts_with("\"1\"")) {
        if (are_numbered(body, header.size() + 1)) drop_first_column(body);
    }
}

/// Empties a first line "sep=X", and returns X or else 0.
char take_declared_separator(std::vector<std::string>& lines) {
    if (lines.empty()) return 0;
    std::string line = lower_case(lines[0]);
    std::erase(line, '"');
    if (line.size() < 5 || !line.starts_with("sep=") || line.find_first_not_of(line[4], 4) != npos) return 0;
    lines[0].clear();
    return line[4];
}

}  // namespace

std::vector<TableRow> read_table(const std::string& path) {
    LineReader source(path);
    std::vector<std::string> lines;
    while (const auto line = source.next_line()) {
        if (line->find('\0') != npos) source.fail("byte 0x00 in a table (save it again as CSV or TSV)");
        if (is_foreign_code_page(*line)) source.fail("unknown text encoding (save the table as UTF-8)");
        ensure_utf8(lines.emplace_back(*line));
    }
    const char declared = take_declared_separator(lines);
    std::vector<TableRow> rows =
        RowParser(source, lines, declared ? declared : guess_separator(lines)).parse();

    const auto starts_empty = [](const TableRow& row) { return row.fields[0].empty(); };
    while (!rows.empty() && std::ranges::all_of(rows, starts_empty)) drop_first_column(rows);
    drop_row_numbers(rows, lines);
    return rows;
}

}  // namespace chromawalk::io
