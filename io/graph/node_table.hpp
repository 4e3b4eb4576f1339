#pragma once

#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "chromawalk/core/graph/names.hpp"
#include "chromawalk/io/table/table_reader.hpp"

// What the tables that say something about a graph's nodes have in common.
namespace chromawalk::io {

/// The first column with a usual name for nodes.
[[nodiscard]] std::optional<std::size_t> find_node_column(std::span<const std::string> header);

/// Where a table that puts nodes into groups has them.
struct GroupColumns {
    std::size_t first_row;
    std::size_t node;
    std::size_t group;
};

/// A header, which may stand under a title, names both columns and none of the `nodes`.
[[nodiscard]] std::optional<GroupColumns> find_group_header(
    std::span<const TableRow> rows, const graph::Names& nodes,
    std::initializer_list<std::string_view> group_names);

/// Empty beyond the row's end.
[[nodiscard]] std::string_view field_of(const TableRow& row, std::size_t column);

/// " (did you mean 'NAME'?)", or nothing. Reads all names.
[[nodiscard]] std::string suggestion(std::string_view unknown, const graph::Names& nodes);

}  // namespace chromawalk::io
