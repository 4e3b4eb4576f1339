#pragma once

#include <functional>
#include <optional>
#include <string>

#include "chromawalk/io/table/table.hpp"

namespace chromawalk::io {

/// What a reader knows about its kind of table. Any test may be left empty.
struct HeaderSigns {
    using HeaderTest = std::function<bool(const TableRow& top, Rows below)>;
    using RowTest = std::function<bool(const TableRow&)>;

    HeaderTest is_header{};      ///< Sure enough for a row under titles, and for a comment.
    HeaderTest may_be_header{};  ///< Sure enough for the first row.
    RowTest is_data{};           ///< Such as a row that names a known node. No header is at or below it.
    RowTest is_title{};          ///< Also without a header below it.

    std::optional<bool> is_stated{};  ///< The user's word on whether there is a header.
    bool takes_any_comment = false;   ///< As the header, if it has the shape of the row below it.
};

[[nodiscard]] inline bool is_lone_cell(const TableRow& row) {
    return row.filled() == 1;
}

/// Whether a name in `top` comes again in `column` of the rows below, as only data does.
[[nodiscard]] bool recurs(const TableRow& top, Rows below, std::size_t column);

/// Moves the header out of the table's rows or comments. Besides the `signs`, the ways in which R and pandas
/// write one count. Titles above it are dropped with a warning, and its repeats in joined files without. The
/// column of row names is called "".
void take_header(Table& table, const HeaderSigns& signs);

struct TableKind {
    HeaderSigns signs;
    std::size_t least_columns = 2;
    OddSpaces spaces = OddSpaces::replace;

    /// For a list of names: if a whole line is one, then its blanks and commas separate nothing.
    std::function<bool(std::string_view line)> is_name{};
};

/// A whole table under its header, without empty columns and row numbers on its left.
[[nodiscard]] Table read_table(const TextLines& text, const TableKind& kind);
[[nodiscard]] inline Table read_table(const std::string& path, const TableKind& kind) {
    return read_table(TextLines(path), kind);
}

}  // namespace chromawalk::io
