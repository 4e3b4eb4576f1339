#include "chromawalk/io/graph/table_sample.hpp"

#include <optional>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/graph/column_names.hpp"
#include "chromawalk/io/table/fields.hpp"

namespace chromawalk::io {
namespace {

using Lines = std::span<const std::string_view>;
using Rows = std::deque<SampleRow>;

constexpr std::size_t most_rows = 1000;

std::vector<std::string> split(std::string line, char separator) {
    Fields fields;
    split_fields(line, separator, fields);
    return {fields.begin(), fields.end()};
}

/// `cells_in(index)` splits a line.
template <class CellsIn>
Rows first_rows(Lines lines, std::size_t first, CellsIn cells_in) {
    Rows rows;
    for (std::size_t i = first; i < lines.size() && rows.size() < most_rows; ++i) {
        if (lines[i].starts_with('#') || (rows.empty() && lines[i].starts_with('%'))) continue;
        SampleRow row{cells_in(i), i + 1};
        if (!row.cells.empty()) rows.push_back(std::move(row));
    }
    return rows;
}

// Semicolon goes before comma because tables that use it have decimal commas.
char guess_separator(Lines lines) {
    const auto rows_with = [&](char separator) {
        Rows rows = first_rows(lines, 0, [&](std::size_t i) { return cells_of(lines[i], separator); });
        std::erase_if(rows, [](const SampleRow& row) { return row.cells.size() < 2; });
        return rows;
    };
    const auto has_commas_in_weight_only = [](const SampleRow& row) {
        return row.cells.size() == 3 && is_number(row[2]) &&
               (row.cells[0] + row.cells[1]).find(',') == std::string::npos;
    };
    const Rows words = rows_with(' ');
    const bool are_decimal = !words.empty() && std::all_of(words.begin() + (words.size() > 1), words.end(),
                                                           has_commas_in_weight_only);
    const std::size_t tabs = rows_with('\t').size();
    const std::size_t semicolons = rows_with(';').size();
    const std::size_t commas = are_decimal ? 0 : rows_with(',').size();
    const std::size_t half = std::max({tabs, semicolons, commas, words.size()}) / 2;
    return tabs > half ? '\t' : semicolons > half ? ';' : commas > half ? ',' : ' ';
}

/// A title is a lone cell, or a row of another width above the usual column names.
std::size_t count_titles(const Rows& rows) {
    std::size_t titles = 0;
    for (std::size_t i = 1; i < std::min(rows.size(), most_titles + 1); ++i) {
        const std::size_t width = rows[i].filled();
        const bool is_header = find_end_columns(rows[i].cells).has_value();
        const auto is_title = [&](const SampleRow& row) {
            return is_header ? row.filled() != width : row.filled() == 1;
        };
        if (width > 1 && std::all_of(rows.begin(), rows.begin() + i, is_title)) titles = i;
    }
    return titles;
}

}  // namespace

std::vector<std::string> cells_of(std::string_view line, char separator) {
    try {
        return split(std::string(line), separator);
    } catch (const Error&) {
        return {};
    }
}

TableSample sample_table(const std::string& name, Lines lines, std::string_view separator) {
    const std::optional<char> declared = lines.empty() ? std::nullopt : declared_separator(lines[0]);
    TableSample sample;
    if (separator.empty()) {
        sample.separator = declared ? *declared : guess_separator(lines);
    } else {
        sample.separator = separator == "tab"         ? '\t'
                           : separator == "comma"     ? ','
                           : separator == "semicolon" ? ';'
                                                      : ' ';
    }
    sample.rows = first_rows(lines, declared ? 1 : 0, [&](std::size_t i) {
        try {
            return split(std::string(lines[i]), sample.separator);
        } catch (const Error& error) {
            throw Error("{}:{}: {}", name, i + 1, error.what());
        }
    });
    for (std::size_t titles = count_titles(sample.rows); titles > 0; --titles) {
        sample.title_lines.push_back(sample.rows.front().line);
        sample.rows.pop_front();
    }
    return sample;
}

}  // namespace chromawalk::io
