#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace chromawalk::io {

struct SampleRow {
    std::vector<std::string> cells;
    std::uint64_t line = 0;

    [[nodiscard]] std::string_view operator[](std::size_t column) const {
        return column < cells.size() ? std::string_view(cells[column]) : "";
    }
    [[nodiscard]] std::size_t filled() const { return cells.size() - std::ranges::count(cells, ""); }
};

/// The first rows of an edge table, from its header on.
struct TableSample {
    char separator = ' ';
    std::deque<SampleRow> rows;
    std::vector<std::uint64_t> title_lines;
};

/// `separator` is tab, comma, semicolon, space, or empty to tell it from the `lines` of the file called
/// `name`.
[[nodiscard]] TableSample sample_table(const std::string& name, std::span<const std::string_view> lines,
                                       std::string_view separator);

/// None if `line` cannot be split.
[[nodiscard]] std::vector<std::string> cells_of(std::string_view line, char separator);

}  // namespace chromawalk::io
