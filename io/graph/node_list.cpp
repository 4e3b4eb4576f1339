#include "chromawalk/io/graph/node_list.hpp"

#include <map>

#include "chromawalk/io/graph/node_table.hpp"

namespace chromawalk::io {
namespace {

std::optional<std::size_t> find_type_column(const Cells& names) {
    return find_first(names, {"type", "nodetype", "category", "kind"});
}

std::optional<std::size_t> find_name_column(const Cells& names) {
    const std::optional<std::size_t> usual =
        find_first(names, {"node", "nodeindex", "nodeid", "id", "name", "nodename"});
    return usual ? usual : find_node_column(names);
}

/// A header under a title must name both columns.
Table read_nodes(const std::string& path, TableKind kind) {
    kind.least_columns = 1;
    kind.signs.is_header = [](const TableRow& top, Rows) {
        return find_name_column(top.cells) && find_type_column(top.cells);
    };
    kind.signs.may_be_header = [](const TableRow& top, Rows below) {
        const std::optional<std::size_t> type = find_type_column(top.cells);
        return find_name_column(top.cells) == 0U || find_first(top.cells, {"node", "nodeid", "id"}) ||
               (type && !recurs(top, below, *type));
    };
    if (!kind.signs.is_data) kind.signs.is_data = [](const TableRow&) { return false; };
    return read_table(path, kind);
}

/// Under a lone heading, a name may hold blanks.
std::string name_in(const Table& table, const TableRow& row, std::size_t column) {
    std::string name = table.header.size() == 1 ? table.last_cell(row, column) : std::string(row[column]);
    if (name.empty()) table.fail(row.line, "the node has no name (fill it in)");
    return name;
}

std::size_t name_column(const Table& table) {
    return find_name_column(table.header.cells).value_or(find_type_column(table.header.cells) == 0U ? 1 : 0);
}

/// Without a usual name it is the one after the names, unless its heading says that it describes them.
std::optional<std::size_t> type_column(Table& table) {
    if (const auto named = find_type_column(table.header.cells)) return named;
    const std::size_t next = name_column(table) + 1;
    if (table.header.size() == 1 && table.separator == ' ') return std::nullopt;
    if (!has_word_of(table.header[next], "id name symbol description title synonym synonyms alias"))
        return next;
    table.warn(0, "no column is called 'type', so the nodes get no types");
    return std::nullopt;
}

/// Where only some rows have a second word, it may be part of the name.
void warn_of_split_names(Table& table) {
    if (table.separator != ' ' || table.has_header() || std::ranges::none_of(table.rows, is_lone_cell))
        return;
    if (const auto row = std::ranges::find_if_not(table.rows, is_lone_cell); row != table.rows.end())
        table.warn(
            row->line,
            "'{}' is taken as the type of '{}' (if both are one name, start the file with a line: name)",
            (*row)[1], (*row)[0]);
}

}  // namespace

NodeList read_node_list(const std::string& path, Log& log) {
    Table table = read_nodes(path, {});
    const std::size_t names = name_column(table);
    const std::optional<std::size_t> types = type_column(table);
    if (types)
        table.warn_of_unnamed_cells(std::max(names, *types) + 1,
                                    "a row is a name and a type; put tabs between them if they hold blanks");
    if (table.rows.empty()) table.warn(0, "it lists no node");
    warn_of_split_names(table);
    if (!table.has_header() && table.width() == 1 && table.rows[0][0] == "x")
        table.warn(table.rows[0].line, "'x' is read as a node (if it is R's heading, change it to: name)");
    report_warnings(table, log);
    NodeList list;
    list.types.reserve(table.rows.size());
    for (const TableRow& row : table.rows) {
        list.names.append(name_in(table, row, names)).push_back('\0');
        list.types.push_back(types && *types < row.size() ? list.type_texts.insert(row[*types])
                                                          : graph::no_type);
    }
    return list;
}

void add_node_types(const NodeList& list, std::span<const graph::Node> nodes, graph::Labels& labels) {
    // The types of a node on several lines are gathered first, so that only the whole text gets a number.
    std::map<graph::Node, std::string> gathered;
    for (std::size_t row = 0; row < nodes.size(); ++row) {
        if (list.types[row] == graph::no_type) continue;
        const graph::Node node = nodes[row];
        const std::string_view type = list.type_texts[list.types[row]];
        if (labels.type_of_node.size() <= node)
            labels.type_of_node.resize(node + 1, labels.node_types.insert(""));
        if (const std::string_view old = labels.node_types[labels.type_of_node[node]]; old.empty()) {
            labels.type_of_node[node] = labels.node_types.insert(type);
        } else {
            std::string& text = gathered.try_emplace(node, old).first->second;
            text = graph::join_types(text, type);
        }
    }
    for (const auto& [node, text] : gathered) labels.type_of_node[node] = labels.node_types.insert(text);
}

graph::Names read_node_names(const std::string& path, const graph::Names& known, Log& log) {
    const auto is_known = [&](std::string_view name) { return known.find(name) != graph::Names::absent; };
    Table table = read_nodes(
        path,
        {.signs = {.is_data = [&](const TableRow& row) { return is_known(row[0]); }}, .is_name = is_known});
    const std::size_t column = name_column(table);
    const auto lists_more = [&](const TableRow& row) { return is_known(row[1]); };
    if (!table.has_header() && std::ranges::any_of(table.rows, lists_more))
        table.warn_of_unnamed_cells(1, "give one node a line");
    if (table.rows.empty()) table.warn(0, "it lists no node");
    report_warnings(table, log);
    graph::Names names;
    for (const TableRow& row : table.rows) names.insert(name_in(table, row, column));
    return names;
}

void complete_node_types(graph::Labels& labels) {
    if (!labels.node_types.empty())
        labels.type_of_node.resize(labels.nodes.size(), labels.node_types.insert(""));
}

}  // namespace chromawalk::io
