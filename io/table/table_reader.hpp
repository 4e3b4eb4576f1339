#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "chromawalk/io/table/cells.hpp"

namespace chromawalk::io {

struct TableRow {
    std::vector<std::string> fields;  ///< Trimmed UTF-8. There is at least one, and the last is not empty.
    std::uint64_t line;               ///< Where the row starts.
    bool split_at_blanks = false;

    /// The last column that the caller expects. Without any other separator, its blanks are its own.
    [[nodiscard]] std::string last_field(std::size_t column) const {
        std::string text = fields.at(column);
        while (split_at_blanks && ++column < fields.size()) text.append(" ").append(fields[column]);
        return text;
    }
};

/// Reads a small table as people, spreadsheets, R and pandas save it; a header is a row like any other.
/// The separator is that of a first line "sep=X", else whichever of tab, semicolon and comma most rows
/// have, else runs of blanks. Cells are cut by split_row(). Blank rows, rows that start with '#', empty
/// columns at either side and an unnamed column of row numbers are left out.
[[nodiscard]] std::vector<TableRow> read_table(const std::string& path,
                                               OddSpaces spaces = OddSpaces::replace);

}  // namespace chromawalk::io
