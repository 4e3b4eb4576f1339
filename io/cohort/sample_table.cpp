#include "chromawalk/io/cohort/sample_table.hpp"

#include <algorithm>
#include <optional>
#include <set>
#include <string_view>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "chromawalk/io/index/label_tables.hpp"
#include "chromawalk/io/table/column_names.hpp"
#include "chromawalk/io/table/header.hpp"
#include "chromawalk/io/table/numbers.hpp"
#include "chromawalk/io/text/ascii.hpp"

namespace chromawalk::io {
namespace {

bool lacks_value(std::string_view cell) {
    return is_missing(cell) || cell == "." || cell == "?";
}

bool is_category(std::string_view cell) {
    return !lacks_value(cell) && !is_number(cell);
}

std::optional<std::size_t> find_named_labels(const TableRow& header) {
    return find_first(header.cells, {"label", "labels", "sample", "samples", "sampleid", "iid", "strain",
                                     "isolate", "genome", "name", "id"});
}

Table read_labelled_table(const std::string& path, const LabelNames& names) {
    const auto is_data = [&](const TableRow& row) { return names.contains(row[0]); };
    const auto is_header = [](const TableRow& top, Rows) { return top.size() > 1 && find_named_labels(top); };
    const auto may_be_header = [&](const TableRow& top, Rows below) {
        return is_category(top.cells.back()) && !recurs(top, below, top.size() - 1) &&
               std::ranges::none_of(top.cells, [&](const std::string& cell) { return names.contains(cell); });
    };
    return read_table(
        path, {.signs = {.is_header = is_header, .may_be_header = may_be_header, .is_data = is_data}});
}

/// The one that the header names, else the first, of those that name many labels. Where the labels are
/// numbers, a column of values may name more.
std::size_t find_label_column(const Table& table, const LabelNames& names) {
    std::vector<std::set<annotation::Label>> named(std::max<std::size_t>(table.width(), 1));
    for (const TableRow& row : table.rows) {
        for (std::size_t column = 0; column < row.size(); ++column) {
            if (const auto label = names.find(row[column])) named[column].insert(*label);
        }
    }
    const std::size_t most = std::ranges::max_element(named, {}, &std::set<annotation::Label>::size)->size();
    const auto names_many = [&](const std::set<annotation::Label>& labels) {
        return 2 * labels.size() >= most;
    };
    const std::size_t stated = find_named_labels(table.header).value_or(named.size());
    if (stated < named.size() && names_many(named[stated])) return stated;
    return std::ranges::find_if(named, names_many) - named.begin();
}

}  // namespace

SampleTable::SampleTable(const std::string& path, const LabelNames& names, Log& log)
    : table_(read_labelled_table(path, names)) {
    const std::size_t label_column = find_label_column(table_, names);
    UnknownLabels unknown(table_, names);
    for (std::size_t index = 0; index < table_.rows.size(); ++index) {
        const TableRow& row = table_.rows[index];
        const std::optional<annotation::Label> label = names.find(row[label_column]);
        if (!label) {
            unknown.add(row.line, row[label_column]);
            continue;
        }
        const TableRow& first = table_.rows[rows_.emplace(*label, index).first->second];
        if (first.cells != row.cells)
            table_.fail(row.line, "'{}' has other values in line {} (keep one row)", names[*label],
                        first.line);
    }
    if (rows_.empty()) unknown.refuse_all();
    choose_columns(label_column);
    for (const std::string& warning : table_.warnings) log.warn("{}", warning);
    for (const std::string& message : unknown.messages()) log.warn("{}", message);
}

// PLINK's files have a family before the label, or the label twice.
void SampleTable::choose_columns(std::size_t label_column) {
    for (std::size_t column = 0; column < table_.width(); ++column) {
        const auto repeats_label = [&](const TableRow& row) { return row[column] == row[label_column]; };
        const auto is_empty = [&](const TableRow& row) { return row[column].empty(); };
        const bool is_named = !table_.header[column].empty() && lower_case(table_.header[column]) != "fid";
        const bool is_in_margin = column < label_column && !is_named && label_column + 1 < table_.width();
        if (is_in_margin || std::ranges::all_of(table_.rows, repeats_label)) continue;
        if (!std::ranges::all_of(table_.rows, is_empty)) {
            columns_.push_back(column);
        } else if (is_named) {
            table_.warn(0, "{} is empty, and ignored", table_.show_column(column));
        }
    }
    if (columns_.empty()) table_.fail(table_.rows.front().line, "a row needs a label, and then its value");
}

SampleColumn SampleTable::read(std::size_t column, std::size_t most_categories) const {
    std::size_t words = 0;
    std::size_t numbers = 0;
    for (const auto& [label, index] : rows_) {
        const std::string_view cell = table_.rows[index][column];
        words += is_category(cell) && cell != "-" ? 1 : 0;
        numbers += is_number(cell) ? 1 : 0;
    }
    if (words <= numbers) return read_numbers(column);

    const bool has_plus =
        std::ranges::any_of(table_.rows, [&](const TableRow& row) { return row[column] == "+"; });
    const auto is_void = [&](std::string_view cell) {
        return lacks_value(cell) || (cell == "-" && !has_plus);
    };
    std::set<std::string> categories;
    for (const auto& [label, index] : rows_) {
        const TableRow& row = table_.rows[index];
        if (is_void(row[column]) || categories.contains(lower_case(row[column]))) continue;
        if (categories.size() == most_categories) {
            table_.fail(row.line, "{} has '{}' beside '{}' (give numbers or {} words, and NA for no value)",
                        table_.show_column(column), lower_case(row[column]), fmt::join(categories, "' and '"),
                        most_categories);
        }
        categories.insert(lower_case(row[column]));
    }
    SampleColumn found{table_.show_column(column), {categories.begin(), categories.end()}, {}};
    for (const auto& [label, index] : rows_) {
        const std::string_view cell = table_.rows[index][column];
        if (is_void(cell)) continue;
        found.values[label] = static_cast<double>(
            std::ranges::lower_bound(found.categories, lower_case(cell)) - found.categories.begin());
    }
    return found;
}

SampleColumn SampleTable::read_numbers(std::size_t column) const {
    const bool has_commas = std::ranges::any_of(
        table_.rows, [&](const TableRow& row) { return has_decimal_comma(row[column], table_.separator); });
    SampleColumn found{table_.show_column(column), {}, {}};
    for (const auto& [label, index] : rows_) {
        const TableRow& row = table_.rows[index];
        if (lacks_value(row[column]) || row[column] == "-") continue;
        const Number number =
            parse_number(row[column], has_commas ? Decimal::comma_is_seen : Decimal::unknown);
        if (number.fault == Number::Fault::ambiguous) {
            table_.fail(row.line,
                        "'{}' in {} may have a decimal mark or group thousands (write it as 1234.5)",
                        row[column], found.name);
        }
        if (number.fault != Number::Fault::none) {
            table_.fail(row.line,
                        "'{}' in {} is no number, as the other values are (write a bound as its number, and "
                        "no value as NA)",
                        row[column], found.name);
        }
        found.values[label] = number.value;
    }
    return found;
}

}  // namespace chromawalk::io
