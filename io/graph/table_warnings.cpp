#include "chromawalk/io/graph/table_warnings.hpp"

#include <set>

#include "chromawalk/io/table/column_names.hpp"

namespace chromawalk::io {
namespace {

bool is_plain_word(std::string_view node) {
    return std::ranges::none_of(node, is_digit) &&
           std::ranges::any_of(node, [](char c) { return c >= 'a' && c <= 'z'; });
}

/// As to_csv(header=False) writes. In a weighted tree, column 3 would have fewer values, or fractions.
bool counts_its_rows(Rows rows) {
    constexpr std::size_t least_rows = 10;
    std::set<std::string_view> thirds;
    std::uint64_t number = rows[0][0] == "0" ? 0 : 1;
    for (const TableRow& row : rows) {
        if (whole_number(row[0]) != number++ || !whole_number(row[2])) return false;
        thirds.insert(row[2]);
    }
    return rows.size() >= least_rows && thirds.size() >= least_rows / 2;
}

/// A row for each name, and nothing but numbers beside it.
bool has_rows_of_numbers(Rows rows) {
    std::set<std::string_view> names;
    return std::ranges::all_of(rows, [&](const TableRow& row) {
        return row.size() > 3 && !is_number(row[0]) && names.insert(row[0]).second &&
               std::ranges::all_of(std::span(row.cells).subspan(1), is_number);
    });
}

}  // namespace

void warn_of_doubtful_header(Table& table, std::uint64_t header_line, const EdgeSyntax& syntax) {
    const Rows rows = table.rows;
    const auto any_node = [&](Rows some, auto test) {
        return std::ranges::any_of(
            some, [&](const TableRow& row) { return test(row[syntax.source]) || test(row[syntax.target]); });
    };
    const auto is_named_by = [&](const TableRow& top) {
        return
            [&](std::string_view node) { return node == top[syntax.source] || node == top[syntax.target]; };
    };
    if (header_line != 0) {
        if (!table.header_is_comment && !is_number(table.header[syntax.source]) &&
            any_node(rows, is_named_by(table.header)))
            table.warn(header_line,
                       "taken as a header, though it names a node (pass --header or --no-header)");
        return;
    }
    if (rows.size() <= 2) return;
    const TableRow& top = rows[0];
    const bool has_the_only_words =
        std::ranges::all_of(top.cells, is_plain_word) && !any_node(rows.subspan(1), is_plain_word);
    const bool has_variables = ((top[0] == "x" && top[1] == "y") || (top[0] == "u" && top[1] == "v")) &&
                               !any_node(rows.subspan(1), is_named_by(top));
    const auto has_point = [](const TableRow& row) { return row[2].find('.') != std::string_view::npos; };
    const bool has_column_numbers =
        top.cells == Cells{"0", "1", "2"} && std::ranges::all_of(rows.subspan(1), has_point);  // pandas'
    if (has_the_only_words || has_variables || has_column_numbers)
        table.warn(top.line, "read as an edge, though it looks like a header (pass --header or --no-header)");
}

void warn_of_doubtful_ends(Table& table) {
    if (table.rows.empty()) return;
    if (!table.has_header() && counts_its_rows(table.rows))
        table.warn(0,
                   "column 1 counts the rows, and is read as nodes (if it holds row numbers, pass "
                   "--source-column 2 --target-column 3)");
    if (has_rows_of_numbers(table.rows))
        table.warn(
            0, "this may be a matrix, but the numbers in column 2 are read as nodes (see --target-column)");
}

void warn_of_further_columns(Table& table, const EdgeSyntax& syntax) {
    const std::size_t used = std::max(syntax.source, syntax.target) + 2;
    if (table.width() <= used) return;
    const std::size_t further = table.width() - used;
    table.warn(
        0,
        "{} after column {} without a name, and not used (see --columns, --weight-column and --type-column)",
        further == 1 ? "1 column is" : fmt::format("{} columns are", further), used);
}

}  // namespace chromawalk::io
