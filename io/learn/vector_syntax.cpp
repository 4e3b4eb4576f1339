#include "chromawalk/io/learn/vector_syntax.hpp"

#include <algorithm>

#include "chromawalk/io/graph/node_table.hpp"
#include "chromawalk/io/graph/table_sample.hpp"
#include "chromawalk/io/text/limits.hpp"

namespace chromawalk::io {
namespace {

using Lines = std::span<const std::string_view>;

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

/// Columns may be named by their numbers, as pandas does.
bool is_header(const SampleRow& row, std::size_t name_column) {
    const std::span<const std::string> cells =
        std::span(row.cells).subspan(std::min(name_column + 1, row.cells.size()));
    const auto is_word = [](const std::string& cell) { return !is_number(cell) && !is_missing(cell); };
    if (!cells.empty() && std::ranges::all_of(cells, is_word)) return true;
    if (find_node_column(row.cells) == name_column) return true;
    std::uint64_t number = !cells.empty() && cells[0] == "0" ? 0 : 1;
    return row[name_column].empty() && std::ranges::all_of(cells, [&](const std::string& cell) {
               return cell == std::to_string(number++);
           });
}

/// Before the names may stand empty columns, and row numbers without a heading. Takes a header off `rows`.
void find_names(std::deque<SampleRow>& rows, VectorSyntax& syntax) {
    std::size_t& margin = syntax.margin;
    while (std::ranges::all_of(rows, [&](const SampleRow& row) { return row[margin].empty(); })) ++margin;
    const SampleRow& top = rows.front();
    const SampleRow& next = rows[std::min<std::size_t>(1, rows.size() - 1)];
    const std::optional<std::size_t> named = find_node_column(top.cells);
    const bool is_short = top.cells.size() + 1 == next.cells.size() && named == margin;
    const bool is_unnamed = top[margin].empty() && (named == margin + 1 || !is_number(next[margin + 1]));
    if (!is_short && !is_header(top, margin + (is_unnamed ? 1 : 0))) return;
    if (is_short || is_unnamed) ++margin;
    if (named > margin && is_number(next[margin])) syntax.name_column = *named - margin;
    rows.pop_front();
}

bool has_decimal_comma(std::string_view cell) {
    return cell.find(',') != cell.npos && cell.find('.') == cell.npos && is_number(cell) &&
           !may_be_grouped(cell.substr(cell.starts_with('-') ? 1 : 0), ',');
}

VectorSyntax table_syntax(const std::string& name, Lines lines) {
    TableSample sample = sample_table(name, lines, "");
    VectorSyntax syntax{.first_line = lines.size() + 1, .separator = sample.separator};
    if (!sample.rows.empty()) find_names(sample.rows, syntax);
    if (sample.rows.empty()) return syntax;

    const SampleRow& first = sample.rows.front();
    syntax.first_line = first.line;
    syntax.columns = first.cells.size() - std::min(syntax.margin + 1, first.cells.size());
    for (const SampleRow& row : sample.rows) {
        if (std::ranges::any_of(row.cells, has_decimal_comma)) syntax.decimal = Decimal::comma_is_seen;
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

VectorSyntax find_vector_syntax(const std::string& name, Lines lines) {
    const std::optional<VectorSyntax> word2vec = word2vec_syntax(lines);
    return word2vec ? *word2vec : table_syntax(name, lines);
}

}  // namespace chromawalk::io
