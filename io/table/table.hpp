#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/table/cells.hpp"
#include "chromawalk/io/table/separator.hpp"

// The rows of a table as people, spreadsheets, R and pandas save it. header.hpp tells the header from them.
namespace chromawalk::io {

struct TableRow {
    Cells cells;             ///< Trimmed UTF-8. The last is not empty.
    std::uint64_t line = 0;  ///< Where the row starts.
    bool starts_quoted = false;

    /// Empty beyond the row's end.
    [[nodiscard]] std::string_view operator[](std::size_t column) const {
        return column < cells.size() ? std::string_view(cells[column]) : "";
    }
    [[nodiscard]] std::size_t size() const { return cells.size(); }
    [[nodiscard]] std::size_t filled() const { return cells.size() - std::ranges::count(cells, ""); }
};

using Rows = std::span<const TableRow>;

/// Counts the cells that share one warning, and keeps the first as its example.
struct CellTally {
    std::uint64_t count = 0;
    std::uint64_t line = 0;
    std::string_view cell;

    void add(const TableRow& row, std::size_t column) {
        if (count++ > 0) return;
        line = row.line;
        cell = row[column];
    }
};

struct Table {
    std::string name;
    char separator = ' ';
    std::vector<TableRow> comments;  ///< Those above the first row, each as one cell without its '#'.
    TableRow header;                 ///< Without cells if there is none.
    bool header_is_comment = false;
    std::vector<TableRow> rows;  ///< Without blank ones and comments.
    std::vector<std::string> warnings;

    [[nodiscard]] bool has_header() const { return !header.cells.empty(); }

    /// Of the widest row.
    [[nodiscard]] std::size_t width() const;

    /// How many columns on the left are empty in all rows, and in the header.
    [[nodiscard]] std::size_t margin() const;

    /// The first column that is neither margin nor row names.
    [[nodiscard]] std::size_t first_named() const;

    /// The last cell that the caller expects. Where blanks separate the columns, it is the rest of the row.
    [[nodiscard]] std::string last_cell(const TableRow& row, std::size_t column) const;

    /// Such as "column 3", or "column 3 ('score')".
    [[nodiscard]] std::string show_column(std::size_t column) const;

    /// Throws "name:line: problem".
    template <class... Args>
    [[noreturn]] void fail(std::uint64_t line, fmt::format_string<Args...> problem, Args&&... args) const {
        throw Error("{}: {}", place(line), fmt::format(problem, std::forward<Args>(args)...));
    }

    /// Line 0 is the whole table.
    template <class... Args>
    void warn(std::uint64_t line, fmt::format_string<Args...> remark, Args&&... args) {
        warnings.push_back(place(line) + ": " + fmt::format(remark, std::forward<Args>(args)...));
    }

    /// One warning with the count of the cells from column `first` on that no header names, if there are any.
    void warn_of_unnamed_cells(std::size_t first, std::string_view remedy);

private:
    [[nodiscard]] std::string place(std::uint64_t line) const;
};

/// A small text in memory, as UTF-8.
class TextLines {
public:
    explicit TextLines(const std::string& path);
    TextLines(const TextLines&) = delete;
    TextLines& operator=(const TextLines&) = delete;
    ~TextLines() = default;

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] Lines lines() const { return lines_; }

private:
    std::string name_;
    std::string text_;
    std::vector<std::string_view> lines_;
};

/// Of a `text` whose lines all end with '\n'.
[[nodiscard]] std::vector<std::string_view> lines_of(std::string_view text);

/// Without a `separator`, the text declares it or it is guessed. A quoted cell may span lines.
[[nodiscard]] Table split_table(const TextLines& text, std::optional<char> separator, OddSpaces spaces);

/// The first rows of a large table, which is then parsed line by line. Lines that start with '%' above them
/// are comments too.
[[nodiscard]] Table split_head(const std::string& name, Lines lines, std::optional<char> separator);

}  // namespace chromawalk::io
