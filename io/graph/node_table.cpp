#include "chromawalk/io/graph/node_table.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "chromawalk/io/graph/column_names.hpp"
#include "chromawalk/io/table/near_match.hpp"

namespace chromawalk::io {

std::optional<std::size_t> find_node_column(std::span<const std::string> header) {
    return find_first(header, {"node", "nodeid", "protein", "proteinid", "gene", "geneid", "member",
                               "accession", "id", "name", "label"});
}

std::optional<GroupColumns> find_group_header(std::span<const TableRow> rows, const graph::Names& nodes,
                                              std::initializer_list<std::string_view> group_names) {
    for (std::size_t row = 0; row < std::min(rows.size(), most_titles + 1); ++row) {
        const std::vector<std::string>& fields = rows[row].fields;
        const auto is_node = [&](const std::string& field) {
            return nodes.find(field) != graph::Names::absent;
        };
        if (std::ranges::any_of(fields, is_node)) break;
        const auto node = find_node_column(fields);
        const auto group = find_first(fields, group_names);
        if (group && node && node != group) return GroupColumns{row + 1, *node, *group};
    }
    return std::nullopt;
}

std::string_view field_of(const TableRow& row, std::size_t column) {
    return column < row.fields.size() ? std::string_view(row.fields[column]) : "";
}

std::string suggestion(std::string_view unknown, const graph::Names& nodes) {
    const auto match = near_match(unknown, nodes);
    return match ? fmt::format(" (did you mean '{}'?)", *match) : "";
}

}  // namespace chromawalk::io
