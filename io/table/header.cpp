#include "chromawalk/io/table/header.hpp"

#include <set>

#include "chromawalk/io/table/numbers.hpp"

namespace chromawalk::io {
namespace {

constexpr std::size_t most_titles = 5;

/// Those that R and pandas give to a lone column.
bool is_default_name(std::string_view name) {
    return name == "x" || name == "V1" || name == "0";
}

class HeaderFinder {
public:
    HeaderFinder(Table& table, const HeaderSigns& signs) : table_(table), signs_(signs) {}

    void take() {
        const bool may_be_row = signs_.is_stated != false;
        const std::optional<std::size_t> named = may_be_row ? find_named_row() : std::nullopt;
        drop_titles(named ? *named : count_titles());
        if (named) return take_row();

        std::optional<TableRow> comment = find_comment();
        if (may_be_row && !(comment && outranks_first_row(*comment)) && starts_with_header())
            return take_row();
        if (comment) {
            table_.header = std::move(*comment);
            table_.header_is_comment = true;
        } else if (signs_.is_stated == true && !rows().empty()) {
            take_row();
        }
    }

private:
    [[nodiscard]] Rows rows() const { return table_.rows; }
    [[nodiscard]] bool is_data(const TableRow& row) const { return signs_.is_data && signs_.is_data(row); }
    [[nodiscard]] bool is_header(const TableRow& top, Rows below) const {
        return signs_.is_header && signs_.is_header(top, below);
    }

    /// Where data cannot be told, a title must at least differ in width.
    [[nodiscard]] std::optional<std::size_t> find_named_row() const {
        for (std::size_t i = 0; i < std::min(rows().size(), most_titles + 1) && !is_data(rows()[i]); ++i) {
            const auto is_title = [&](const TableRow& row) {
                return signs_.is_data || row.filled() != rows()[i].filled();
            };
            if (is_header(rows()[i], rows().subspan(i + 1)) && std::ranges::all_of(rows().first(i), is_title))
                return i;
        }
        return std::nullopt;
    }

    [[nodiscard]] std::size_t count_titles() const {
        const auto is_title = [&](const TableRow& row) {
            return signs_.is_title && signs_.is_title(row) && !is_data(row);
        };
        const std::size_t count = std::ranges::find_if_not(rows(), is_title) - rows().begin();
        const bool is_header_of_r = count == 1 && has_quoted_row_names();
        return count <= most_titles && count < rows().size() && !is_header_of_r ? count : 0;
    }

    void drop_titles(std::size_t count) {
        for (const TableRow& title : rows().first(count))
            table_.warn(title.line, "taken as a title, and skipped");
        table_.rows.erase(table_.rows.begin(), table_.rows.begin() + count);
    }

    [[nodiscard]] bool starts_with_header() const {
        if (rows().empty() || is_data(rows()[0])) return false;
        if (signs_.may_be_header && signs_.may_be_header(rows()[0], rows().subspan(1))) return true;
        return rows().size() > 1 &&
               (has_unnamed_column() || has_quoted_row_names() || has_numbered_columns());
    }

    /// As write.csv and to_csv leave the column of row names.
    [[nodiscard]] bool has_unnamed_column() const {
        const std::size_t column = table_.margin();
        const auto is_empty = [&](const TableRow& row) { return row[column].empty(); };
        return is_empty(rows()[0]) && std::ranges::none_of(rows().subspan(1), is_empty);
    }

    /// As pandas names columns that have no names.
    [[nodiscard]] bool has_numbered_columns() const {
        std::size_t number = 0;
        const auto is_next = [&](const std::string& cell) { return cell == std::to_string(number++); };
        return std::ranges::all_of(rows()[0].cells, is_next) &&
               std::ranges::none_of(rows().subspan(1), [](const TableRow& row) { return is_number(row[0]); });
    }

    /// write.table gives the row names no heading at all.
    template <class IsRowName>
    [[nodiscard]] bool has_row_names(IsRowName is_row_name) const {
        std::set<std::string_view> names;
        return rows().size() > 1 && std::ranges::all_of(rows().subspan(1), [&](const TableRow& row) {
                   return row.size() == rows()[0].size() + 1 && is_row_name(row) &&
                          names.insert(row[0]).second;
               });
    }

    [[nodiscard]] bool has_quoted_row_names() const {
        return rows()[0].starts_quoted &&
               has_row_names([](const TableRow& row) { return row.starts_quoted; });
    }

    [[nodiscard]] bool has_bare_row_numbers() const {
        std::uint64_t last = 0;
        return has_row_names([&](const TableRow& row) {
            const std::uint64_t number = whole_number(row[0]).value_or(0);
            const bool ascends = last == 0 ? number == 1 : number > last;
            last = number;
            return ascends && !is_data({{row.cells[0]}});
        });
    }

    void take_row() {
        const bool is_short = has_quoted_row_names() || has_bare_row_numbers();
        table_.header = rows()[0];
        std::erase_if(table_.rows, [&](const TableRow& row) { return row.cells == table_.header.cells; });
        if (is_short) table_.header.cells.insert(table_.header.cells.begin(), "");
    }

    /// Under a comment with usual names, a row is data, however odd, unless the comment may be prose about
    /// it.
    [[nodiscard]] bool outranks_first_row(const TableRow& comment) const {
        const bool is_in_place = table_.separator != ' ' && comment.line + 1 == rows()[0].line;
        return is_header(comment, rows()) && (is_in_place || std::ranges::any_of(rows()[0].cells, is_number));
    }

    /// Prose has blanks too, so with them the widths must agree.
    [[nodiscard]] std::optional<TableRow> find_comment() const {
        if (rows().empty()) return std::nullopt;
        const std::size_t width = rows()[0].size();
        for (std::size_t left = table_.comments.size(); left > 0; --left) {
            const TableRow& comment = table_.comments[left - 1];
            for (const char separator : {table_.separator, ' '}) {
                TableRow names{cells_of(comment[0], separator), comment.line};
                if (separator == ' ' ? names.size() != width : names.size() < width) continue;
                const bool has_shape = signs_.takes_any_comment && separator != ' ' && width > 1 &&
                                       comment.line + 1 == rows()[0].line &&
                                       std::ranges::none_of(names.cells, is_number);
                if (!is_data(names) && (has_shape || is_header(names, rows()))) return names;
            }
        }
        return std::nullopt;
    }

    Table& table_;
    const HeaderSigns& signs_;
};

void drop_columns(Table& table, std::size_t count) {
    const auto drop = [&](TableRow& row) {
        row.cells.erase(row.cells.begin(), row.cells.begin() + std::min(count, row.size()));
    };
    drop(table.header);
    std::ranges::for_each(table.rows, drop);
}

/// Numbers without a heading may also be the names that the table is about, so enough else must remain.
bool starts_with_row_numbers(const Table& table, const TableKind& kind) {
    const TableRow& header = table.header;
    if (header.size() <= kind.least_columns || !header[0].empty() || table.rows.empty()) return false;
    std::size_t number = table.rows[0][0] == "0" ? 0 : 1;
    const bool is_list = header.size() == 2;
    const auto is_numbered = [&](const TableRow& row) {
        return row.size() > 1 &&
               (is_list ? whole_number(row[0]).has_value() : row[0] == std::to_string(number++));
    };
    const HeaderSigns::HeaderTest& is_header = kind.signs.may_be_header;
    return std::ranges::all_of(table.rows, is_numbered) &&
           (!is_list || is_default_name(header[1]) || (is_header && is_header({{header.cells[1]}}, {})));
}

/// A tab, if `text` is a list of names of which some hold the separator that would be guessed.
std::optional<char> separator_for(const TextLines& text, const TableKind& kind) {
    if (!kind.is_name) return std::nullopt;
    constexpr std::size_t most_tries = 100;
    std::size_t tries = 0;
    for (const std::string_view line : text.lines()) {
        const std::string_view name = trimmed(line);
        if (name.find_first_of(" ,;") == std::string_view::npos || name.find('\t') != std::string_view::npos)
            continue;
        if (kind.is_name(name)) return '\t';
        if (++tries == most_tries) break;
    }
    return std::nullopt;
}

}  // namespace

bool recurs(const TableRow& top, Rows below, std::size_t column) {
    return std::ranges::any_of(
        below, [&](const TableRow& row) { return row[column] == top[column] && row.cells != top.cells; });
}

void take_header(Table& table, const HeaderSigns& signs) {
    HeaderFinder(table, signs).take();
}

Table read_table(const TextLines& text, const TableKind& kind) {
    Table table = split_table(text, separator_for(text, kind), kind.spaces);
    drop_columns(table, table.margin());
    take_header(table, kind.signs);
    if (starts_with_row_numbers(table, kind)) drop_columns(table, 1);
    return table;
}

}  // namespace chromawalk::io
