#include "chromawalk/io/graph/table_syntax.hpp"

#include <algorithm>
#include <deque>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/graph/column_names.hpp"
#include "chromawalk/io/graph/table_sample.hpp"

namespace chromawalk::io {
namespace {

using Row = SampleRow;

/// Loose, since a spreadsheet may have respelled the numbers.
bool is_blast_row(const Row& row) {
    const auto is_numeric = [](std::string_view cell) { return is_number(cell.substr(0, 1)); };
    return row.cells.size() >= 12 && std::ranges::all_of(std::span(row.cells).subspan(2, 10), is_numeric);
}

bool is_paf_row(const Row& row) {
    return row.cells.size() >= 11 && (row[4] == "+" || row[4] == "-");
}

class TableDetector {
public:
    TableDetector(const std::string& name, std::span<const std::string_view> lines,
                  const SyntaxOptions& options)
        : name_(name), lines_(lines), options_(options) {}

    EdgeSyntax detect() {
        TableSample sample = sample_table(name_, lines_, options_.separator);
        rows_ = std::move(sample.rows);
        syntax_.separator = sample.separator;
        syntax_.first_line = rows_.empty() ? lines_.size() + 1 : rows_[0].line;
        syntax_.description = "an edge list";
        for (const std::uint64_t line : sample.title_lines) {
            syntax_.warnings.push_back(fmt::format("{}:{}: taken as a title, and skipped", name_, line));
        }
        if (rows_.empty()) return syntax_;
        refuse_paf();
        name_columns();
        if (rows_.empty()) rows_.push_back({std::vector<std::string>(names_.size(), "1"), 0});
        choose_ends();
        doubt_header();
        if (!options_.type_column.empty()) syntax_.type = column(options_.type_column);
        if (!options_.unweighted) choose_weight();
        choose_decimal();
        describe();
        return syntax_;
    }

private:
    template <class Test>
    [[nodiscard]] bool all_rows(Test test, std::size_t from = 0) const {
        return std::all_of(rows_.begin() + from, rows_.end(), test);
    }

    /// PAF that a spreadsheet has respelled would be read as edges from each read to its length.
    void refuse_paf() const {
        if (!options_.format.empty() || !options_.columns.empty() || !options_.target_column.empty()) return;
        if (!all_rows(is_paf_row)) return;
        throw Error(
            "{}:{}: this looks like PAF, but PAF has tabs, plain whole numbers and no title (use the "
            "aligner's own file, or pass --input-format edges)",
            name_, rows_[0].line);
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
        const bool has_hits = options_.format.empty() && std::ranges::any_of(rows_, is_blast_row);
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

    /// A first edge with a word for a weight passes for a header.
    void doubt_header() {
        if (syntax_.header.empty() || options_.header) return;
        const Row header{names_, syntax_.first_line - 1};
        const auto repeats_a_node = [&](const Row& row) {
            const auto is_in_row = [&](std::string_view name) {
                return name == row[syntax_.source] || name == row[syntax_.target];
            };
            return row.line != 0 && row.cells != syntax_.header &&
                   (is_in_row(header[syntax_.source]) || is_in_row(header[syntax_.target]));
        };
        if (std::ranges::none_of(rows_, repeats_a_node)) return;
        syntax_.warnings.push_back(
            fmt::format("{}:{}: taken as a header, though it names a node (pass --header or --no-header)",
                        name_, header.line));
    }

    void choose_weight() {
        const bool is_blast = syntax_.format == EdgeSyntax::Format::blast;
        std::optional<std::size_t> named =
            is_blast ? find_bit_score_column(names_) : find_weight_column(names_);
        if (options_.weight_column.empty() && (named == syntax_.source || named == syntax_.target)) {
            throw Error(
                "{}: the column '{}' would be both a node and the weight (is a column missing? see "
                "--source-column and --target-column)",
                name_, names_[*named]);
        }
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
            return std::ranges::any_of(row.cells, [&](std::string_view cell) {
                return std::ranges::count(cell, ',') == 1 && is_number(cell) &&
                       cell.find('.') == std::string::npos && cell != row[syntax_.source] &&
                       cell != row[syntax_.target] &&
                       (syntax_.separator == ';' || !may_be_grouped(cell, ','));
            });
        };
        if (!options_.decimal.empty()) {
            syntax_.decimal = options_.decimal == "comma" ? Decimal::comma : Decimal::point;
        } else if (std::ranges::any_of(rows_, has_decimal_comma)) {
            syntax_.decimal = Decimal::comma_is_seen;
        }
    }

    void describe() {
        std::string& text = syntax_.description;
        if (syntax_.format == EdgeSyntax::Format::blast) text = "BLAST hits";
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
