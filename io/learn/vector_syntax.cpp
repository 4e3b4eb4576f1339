#include "chromawalk/io/learn/vector_syntax.hpp"

#include <algorithm>

#include "chromawalk/io/graph/node_table.hpp"
#include "chromawalk/io/text/limits.hpp"

namespace chromawalk::io {
namespace {

std::optional<VectorSyntax> word2vec_syntax(Lines lines) {
    Fields words;
    if (!lines.empty()) split_words(lines[0], words);
    const auto rows = words.size() == 2 ? whole_number(words[0]) : std::nullopt;
    const auto columns = rows ? whole_number(words[1]) : std::nullopt;
    if (!columns) return std::nullopt;
    if (lines.size() > 1) split_words(lines[1], words);

    // With one number on each line, only the count tells the first from a row of a table.
    const std::size_t seen = lines.size() - 1 - std::ranges::count(lines, "");
    const bool count_fits = seen + 1 < VectorSyntax::sample_rows ? *rows == seen : *rows >= seen;
    if (words.size() <= 2 && !(count_fits && (*columns == 1 || seen == 0))) return std::nullopt;
    return VectorSyntax{.announced_rows = rows, .columns = *columns, .first_line = 2};
}

/// It names the column of the nodes, or has words for the values.
bool may_be_header(const TableRow& top, Rows) {
    const std::size_t first = std::ranges::find_if_not(top.cells, &std::string::empty) - top.cells.begin();
    const auto values = std::span(top.cells).subspan(first + 1);
    return find_node_column(top.cells) == first || (!values.empty() && std::ranges::all_of(values, is_word));
}

/// Before the names may stand empty columns, and row numbers without a heading.
void find_names(const Table& table, VectorSyntax& syntax) {
    const TableRow& top = table.header;
    const TableRow& first = table.rows.front();
    std::size_t& margin = syntax.margin = table.margin();
    if (!table.has_header()) return;
    const std::optional<std::size_t> named = find_node_column(top.cells);
    if (top[margin].empty() && (named == margin + 1 || !is_number(first[margin + 1]))) ++margin;
    if (named > margin && is_number(first[margin])) syntax.name_column = *named - margin;
}

VectorSyntax table_syntax(const std::string& name, Lines lines, Log& log) {
    Table table = split_head(name, lines, {});
    const auto is_header = [](const TableRow& top, Rows below) {
        return top.size() > 1 && find_node_column(top.cells) && !below.empty() &&
               below[0].size() == top.size() && std::ranges::all_of(top.cells, is_word);
    };
    take_header(table, {.is_header = is_header, .may_be_header = may_be_header, .is_title = is_lone_cell});
    report_warnings(table, log);
    VectorSyntax syntax{.first_line = lines.size() + 1, .separator = table.separator};
    if (table.rows.empty()) return syntax;

    find_names(table, syntax);
    const TableRow& first = table.rows.front();
    syntax.first_line = first.line;
    syntax.columns = first.size() - std::min(syntax.margin + 1, first.size());
    const auto shows_comma = [&](const std::string& cell) {
        return has_decimal_comma(cell, table.separator);
    };
    for (const TableRow& row : table.rows) {
        if (std::ranges::any_of(row.cells, shows_comma)) syntax.decimal = Decimal::comma_is_seen;
    }
    return syntax;
}

}  // namespace

void split_words(std::string_view line, Fields& words) {
    words.clear();
    for (std::size_t end = 0, begin = 0; (begin = line.find_first_not_of(" \t", end)) != line.npos;) {
        end = std::min(line.find_first_of(" \t", begin), line.size());
        if (words.size() == max_columns) break;
        words.push_back(line.substr(begin, end - begin));
    }
}

VectorSyntax find_vector_syntax(const std::string& name, Lines lines, Log& log) {
    const std::optional<VectorSyntax> word2vec = word2vec_syntax(lines);
    return word2vec ? *word2vec : table_syntax(name, lines, log);
}

}  // namespace chromawalk::io
