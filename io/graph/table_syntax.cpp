#include "chromawalk/io/graph/table_syntax.hpp"

#include <algorithm>
#include <deque>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/graph/column_names.hpp"
#include "chromawalk/io/text/ascii.hpp"

namespace chromawalk::io {
namespace {

constexpr std::size_t sample_rows = 1000;
constexpr std::size_t most_title_rows = 5;

struct Row {
    std::vector<std::string> cells;
    std::uint64_t line = 0;

    [[nodiscard]] std::string_view operator[](std::size_t column) const {
        return column < cells.size() ? std::string_view(cells[column]) : "";
    }
    [[nodiscard]] std::size_t filled() const { return cells.size() - std::ranges::count(cells, ""); }
};

/// A line that cannot be split gives no cells here; reading it in earnest reports it.
std::vector<std::string> cells_of(std::string_view line, char separator) {
    std::string text(line);
    Fields fields;
    try {
        split_fields(text, separator, fields);
    } catch (const Error&) {
        return {};
    }
    return {fields.begin(), fields.end()};
}

bool is_blast_row(const Row& row) {
    const auto is_whole = [](const std::string& cell) { return whole_number(cell).has_value(); };
    return row.cells.size() >= 12 && is_number(row[2]) && is_number(row[10]) && is_number(row[11]) &&
           std::all_of(&row.cells[3], &row.cells[10], is_whole);
}

class TableDetector {
public:
    TableDetector(const std::string& name, std::span<const std::string_view> lines,
                  const SyntaxOptions& options)
        : name_(name), lines_(lines), options_(options) {}

    EdgeSyntax detect() {
        choose_separator();
        rows_ = sample(syntax_.separator);
        skip_titles();
        if (rows_.empty()) return syntax_;
        name_columns();
        if (rows_.empty()) rows_.push_back({std::vector<std::string>(names_.size(), "1"), 0});
        choose_ends();
        if (!options_.type_column.empty()) syntax_.type = column(options_.type_column);
        if (!options_.unweighted) choose_weight();
        choose_decimal();
        describe();
        return syntax_;
    }

private:
    [[nodiscard]] std::deque<Row> sample(char separator) const {
        std::deque<Row> rows;
        for (std::size_t i = syntax_.first_line - 1; i < lines_.size() && rows.size() < sample_rows; ++i) {
            if (lines_[i].starts_with('#') || (rows.empty() && lines_[i].starts_with('%'))) continue;
            Row row{cells_of(lines_[i], separator), i + 1};
            if (!row.cells.empty()) rows.push_back(std::move(row));
        }
        return rows;
    }

    template <class Test>
    [[nodiscard]] bool all_rows(Test test, std::size_t from = 0) const {
        return std::all_of(rows_.begin() + from, rows_.end(), test);
    }

    // Semicolon goes before comma because tables that use it have decimal commas.
    void choose_separator() {
        const std::string first = lines_.empty() ? "" : lower_case(lines_[0]);
        const std::size_t quoted = first.starts_with('"') ? 1 : 0;
        const bool declared = first.size() > quoted + 4 && first.compare(quoted, 4, "sep=") == 0;
        if (declared) syntax_.first_line = 2;
        if (const std::string& word = options_.separator; !word.empty()) {
            syntax_.separator = word == "tab"         ? '\t'
                                : word == "comma"     ? ','
                                : word == "semicolon" ? ';'
                                                      : ' ';
        } else if (declared) {
            syntax_.separator = first[quoted + 4];
        } else {
            syntax_.separator = guess_separator();
        }
    }

    [[nodiscard]] char guess_separator() const {
        const auto splits = [](const Row& row) { return row.cells.size() > 1; };
        const auto ends_in_decimal_comma = [](const Row& row) {
            return row.cells.size() == 3 && is_number(row[2]) &&
                   (row.cells[0] + row.cells[1]).find(',') == std::string::npos;
        };
        const std::deque<Row> words = sample(' ');
        for (const char separator : {'\t', ';', ','}) {
            const std::deque<Row> rows = sample(separator);
            const std::size_t count = std::ranges::count_if(rows, splits);
            if (count == 0 || 2 * count < static_cast<std::size_t>(std::ranges::count_if(words, splits)))
                continue;
            const bool is_decimal =
                separator == ',' && !words.empty() &&
                std::all_of(words.begin() + (words.size() > 1), words.end(), ends_in_decimal_comma);
            if (!is_decimal) return separator;
        }
        return ' ';
    }

    /// A title is a lone cell, or a row of another width above the usual column names.
    void skip_titles() {
        std::size_t titles = 0;
        for (std::size_t i = 1; i < std::min(rows_.size(), most_title_rows + 1); ++i) {
            const std::size_t width = rows_[i].filled();
            const bool is_header = find_end_columns(rows_[i].cells).has_value();
            const auto is_title = [&](const Row& row) {
                return is_header ? row.filled() != width : row.filled() == 1;
            };
            if (width > 1 && std::all_of(rows_.begin(), rows_.begin() + i, is_title)) titles = i;
        }
        for (; titles > 0; --titles, rows_.pop_front()) {
            syntax_.warnings.push_back(
                fmt::format("{}:{}: taken as a title, and skipped", name_, rows_[0].line));
        }
        syntax_.first_line = rows_.empty() ? syntax_.first_line : rows_[0].line;
    }

    [[nodiscard]] bool starts_with_header() const {
        if (options_.header || options_.no_header) return options_.header;
        const Row& first = rows_[0];
        for (std::size_t i = 0; i < first.cells.size() && rows_.size() > 1; ++i) {
            const auto has_number = [&](const Row& row) { return is_number(row[i]); };
            const auto has_no_word = [&](const Row& row) { return is_number(row[i]) || is_missing(row[i]); };
            if (!has_no_word(first) && all_rows(has_no_word, 1) && std::ranges::any_of(rows_, has_number))
                return true;
        }
        const std::optional<EndColumns> ends = find_end_columns(first.cells);
        if (!ends || std::ranges::any_of(first.cells, is_number)) return false;
        // Nodes may be called node1 and node2. Then others are called node3, or these two come again.
        const std::string_view source = first[ends->source];
        if (!source.ends_with('1')) return true;
        const std::string_view stem = source.substr(0, source.size() - 1);
        return all_rows(
            [&](const Row& row) { return row.cells == first.cells || !row[ends->source].starts_with(stem); });
    }

    /// BLAST's "# Fields:" line, or a header that is commented out.
    [[nodiscard]] ColumnNames names_in_comments() const {
        for (std::size_t i = syntax_.first_line - 1; i-- > 0;) {
            if (lines_[i].starts_with("# Fields:")) return cells_of(lines_[i].substr(9), ',');
            if (!lines_[i].starts_with('#')) continue;
            ColumnNames names = cells_of(lines_[i].substr(1), syntax_.separator);
            if (names.size() == rows_[0].cells.size() && find_end_columns(names)) return names;
        }
        return {};
    }

    void name_columns() {
        if (starts_with_header()) {
            names_ = syntax_.header = rows_[0].cells;
            syntax_.first_line = rows_[0].line + 1;
            rows_.pop_front();
            // R's write.table gives its column of row names no name at all.
            const auto is_numbered = [&](const Row& row) {
                return row.cells.size() == names_.size() + 1 && whole_number(row[0]);
            };
            if (!rows_.empty() && rows_[0][0] == "1" && all_rows(is_numbered))
                names_.insert(names_.begin(), "");
            syntax_.most_fields = names_.size();
        } else {
            names_ = names_in_comments();
        }
        if (!options_.columns.empty()) {
            names_ = parse_column_list(options_.columns);
            syntax_.most_fields.reset();
        }
        const bool has_hits = options_.format.empty() && names_.empty() && all_rows(is_blast_row);
        if (names_.empty() && (has_hits || options_.format == "blast")) names_ = standard_blast_columns();
        if (options_.format == "blast" || (options_.format.empty() && find_bit_score_column(names_))) {
            syntax_.format = EdgeSyntax::Format::blast;
        }
    }

    [[nodiscard]] std::size_t column(const std::string& wanted) const {
        if (const auto number = whole_number(wanted); number && *number > 0) return *number - 1;
        if (const auto found = find_column(names_, wanted)) return *found;
        throw Error("{}: no column is called '{}' (give its number from 1, or see --header and --columns)",
                    name_, wanted);
    }

    void choose_ends() {
        std::size_t first = 0;
        const auto is_unused = [&](const Row& row) { return row[first].empty(); };
        while (first < names_.size() ? names_[first].empty() : all_rows(is_unused)) ++first;
        const EndColumns ends = find_end_columns(names_).value_or(EndColumns{first, first + 1});
        syntax_.source = options_.source_column.empty() ? ends.source : column(options_.source_column);
        syntax_.target = options_.target_column.empty() ? ends.target : column(options_.target_column);
    }

    void choose_weight() {
        const bool is_blast = syntax_.format == EdgeSyntax::Format::blast;
        std::optional<std::size_t> named =
            is_blast ? find_bit_score_column(names_) : find_weight_column(names_);
        if (!options_.weight_column.empty()) named = column(options_.weight_column);
        if (!named && is_blast)
            throw Error("{}: the hits have no bit score (pass --weight-column or --unweighted)", name_);

        const std::size_t next = std::max(syntax_.source, syntax_.target) + 1;
        syntax_.weight = named.value_or(next);
        if (named || next == syntax_.type) {
            syntax_.weighted = named.has_value();
        } else if (all_rows([&](const Row& row) { return row[next].empty(); })) {
            if (all_rows([&](const Row& row) { return row.cells.size() <= next; }) && !syntax_.most_fields) {
                syntax_.most_fields = next;
            }
        } else {
            const auto starts_as_number = [&](const Row& row) {
                return is_number(row[next].substr(0, 1)) || is_number(row[next]);
            };
            syntax_.weighted = std::ranges::any_of(rows_, starts_as_number) ||
                               all_rows([&](const Row& row) { return is_missing(row[next]); });
            if (syntax_.weighted) return;
            syntax_.warnings.push_back(
                fmt::format("{}: column {} holds no numbers, and is ignored (see --type-column, "
                            "--target-column and --weight-column)",
                            name_, next + 1));
        }
    }

    void choose_decimal() {
        const auto has_decimal_comma = [&](const Row& row) {
            const std::string_view cell = row[syntax_.weight];
            return std::ranges::count(cell, ',') == 1 && cell.find('.') == std::string::npos &&
                   (syntax_.separator == ';' || !may_be_grouped(cell, ','));
        };
        if (!options_.decimal.empty()) {
            syntax_.decimal = options_.decimal == "comma" ? Decimal::comma : Decimal::point;
        } else if (std::ranges::any_of(rows_, has_decimal_comma)) {
            syntax_.decimal = Decimal::comma_is_seen;
        }
    }

    void describe() {
        std::string& text = syntax_.description;
        text = syntax_.format == EdgeSyntax::Format::blast ? "BLAST hits" : "an edge list";
        if (!syntax_.header.empty()) text += fmt::format(" with a header in line {}", syntax_.first_line - 1);
        if (syntax_.weighted) text += fmt::format(", weights in column {}", syntax_.weight + 1);
    }

    const std::string& name_;
    std::span<const std::string_view> lines_;
    const SyntaxOptions& options_;
    std::deque<Row> rows_;
    ColumnNames names_;
    EdgeSyntax syntax_;
};

}  // namespace

EdgeSyntax detect_table(const std::string& name, std::span<const std::string_view> lines,
                        const SyntaxOptions& options) {
    return TableDetector(name, lines, options).detect();
}

}  // namespace chromawalk::io
