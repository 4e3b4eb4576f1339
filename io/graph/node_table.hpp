#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "chromawalk/core/graph/names.hpp"
#include "chromawalk/io/system/log.hpp"
#include "chromawalk/io/table/column_names.hpp"
#include "chromawalk/io/table/header.hpp"

// What the tables that say something about a graph's nodes have in common.
namespace chromawalk::io {

/// The first column with a usual name for nodes, other than `taken`.
[[nodiscard]] std::optional<std::size_t> find_node_column(const Cells& header,
                                                          std::optional<std::size_t> taken = {});

/// Whether `row` names one of the `nodes`. The numbers that pandas gives to columns do not count.
[[nodiscard]] bool names_a_node(const TableRow& row, const graph::Names& nodes);

/// A table that puts nodes into groups: sets, species or classes.
struct GroupTable : Table {
    std::size_t node = 0;
    std::size_t group = 1;
    bool group_is_named = false;
};

/// `kind` may hold further signs. A column that the header does not name is the first one that is left;
/// without a header, the columns are the node and then the group.
[[nodiscard]] GroupTable read_group_table(const std::string& path, const graph::Names& nodes,
                                          UsualNames group_names, TableKind kind = {});

/// Moves the table's warnings to the log.
void report_warnings(Table& table, Log& log);

}  // namespace chromawalk::io
