#include "chromawalk/io/graph/node_list.hpp"

#include <algorithm>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/graph/column_names.hpp"
#include "chromawalk/io/table/table_reader.hpp"

namespace chromawalk::io {
namespace {

struct NodeColumns {
    std::size_t first_row = 0;
    std::size_t name = 0;
    std::size_t type = 1;
};

/// A header under a title, or with its columns in another order, must name both of them.
NodeColumns find_node_columns(std::span<const TableRow> rows) {
    for (std::size_t row = 0; row < std::min(rows.size(), most_titles + 1); ++row) {
        const auto name = find_first(rows[row].fields, {"node", "nodeid", "id", "name", "nodename"});
        const auto type = find_first(rows[row].fields, {"type", "nodetype", "category"});
        if (name && type) return {row + 1, *name, *type};
        if (name == 0U && row == 0) return {1, 0, 1};
    }
    return {};
}

}  // namespace

void read_node_list(const std::string& path, graph::Labels& labels) {
    const std::vector<TableRow> rows = read_table(path);
    const NodeColumns columns = find_node_columns(rows);
    for (const auto& [fields, line, split_at_blanks] : std::span(rows).subspan(columns.first_row)) {
        if (columns.name >= fields.size() || fields[columns.name].empty()) {
            throw Error("{}:{}: the node has no name (fill it in)", path, line);
        }
        const graph::Node node = labels.nodes.insert(fields[columns.name]);
        if (columns.type >= fields.size()) continue;
        if (labels.type_of_node.size() <= node)
            labels.type_of_node.resize(node + 1, labels.node_types.insert(""));
        graph::Type& type = labels.type_of_node[node];
        if (const std::string_view old = labels.node_types[type];
            !old.empty() && old != fields[columns.type]) {
            throw Error("{}:{}: '{}' has the type '{}' already (a node has one type)", path, line,
                        fields[columns.name], old);
        }
        type = labels.node_types.insert(fields[columns.type]);
    }
}

void complete_node_types(graph::Labels& labels) {
    if (!labels.type_of_node.empty())
        labels.type_of_node.resize(labels.nodes.size(), labels.node_types.insert(""));
}

}  // namespace chromawalk::io
