#include "chromawalk/io/graph/node_table.hpp"

#include "chromawalk/io/table/numbers.hpp"

namespace chromawalk::io {

std::optional<std::size_t> find_node_column(const Cells& header, std::optional<std::size_t> taken) {
    Cells names = header;
    if (taken) names[*taken].clear();
    return find_first(names,
                      {"node",      "nodeid",   "protein", "proteinid", "gene",       "geneid", "member",
                       "accession", "id",       "name",    "nodename",  "genesymbol", "symbol", "genename",
                       "nodes",     "proteins", "genes",   "seed",      "seeds",      "label"});
}

bool names_a_node(const TableRow& row, const graph::Names& nodes) {
    return std::ranges::any_of(row.cells, [&](const std::string& cell) {
        const bool is_default_heading =
            row[0].empty() && (whole_number(cell) || cell == "x");  // pandas', R's
        return nodes.find(cell) != graph::Names::absent && !is_default_heading;
    });
}

GroupTable read_group_table(const std::string& path, const graph::Names& nodes, UsualNames group_names,
                            TableKind kind) {
    HeaderSigns& signs = kind.signs;
    if (!signs.is_data) signs.is_data = [&](const TableRow& row) { return names_a_node(row, nodes); };
    signs.is_header = [&](const TableRow& top, Rows) {
        const std::optional<std::size_t> group = find_first(top.cells, group_names);
        return group && find_node_column(top.cells, group);
    };
    signs.may_be_header = [&, other_sign = signs.may_be_header](const TableRow& top, Rows below) {
        const std::optional<std::size_t> group = find_first(top.cells, group_names);
        const std::optional<std::size_t> named = group ? group : find_node_column(top.cells);
        return (named && !recurs(top, below, *named)) || (other_sign && other_sign(top, below));
    };
    GroupTable table{read_table(path, kind)};

    const std::optional<std::size_t> group = find_first(table.header.cells, group_names);
    const std::optional<std::size_t> node = find_node_column(table.header.cells, group);
    table.group_is_named = group.has_value();
    table.node = node.value_or(group == 0U ? 1 : 0);
    const std::size_t first = node ? table.first_named() : 0;
    table.group = group.value_or(first == table.node ? first + 1 : first);
    return table;
}

void report_warnings(Table& table, Log& log) {
    for (const std::string& warning : std::exchange(table.warnings, {})) log.warn("{}", warning);
}

}  // namespace chromawalk::io
