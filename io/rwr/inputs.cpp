#include "chromawalk/io/rwr/inputs.hpp"

#include <algorithm>
#include <span>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/graph/node_table.hpp"
#include "chromawalk/io/table/fields.hpp"

namespace chromawalk::io {
namespace {

constexpr std::uint32_t absent = graph::Names::absent;

struct Mention {
    std::string_view name;
    std::uint64_t line;
};

/// The sets as the file has them.
struct Listing {
    graph::Names names;
    std::vector<std::vector<Mention>> members;

    void add(std::string_view set, Mention member) {
        const std::uint32_t number = names.insert(set);
        members.resize(names.size());
        members[number].push_back(member);
    }
};

Listing list_pairs(const std::string& path, std::span<const TableRow> rows, GroupColumns columns) {
    Listing listing;
    for (const TableRow& row : rows.subspan(columns.first_row)) {
        if (field_of(row, columns.group).empty() || field_of(row, columns.node).empty()) {
            throw Error(
                "{}:{}: a set or a node is missing (give both on each line, or GMT: set, description, nodes)",
                path, row.line);
        }
        listing.add(row.fields[columns.group], {row.fields[columns.node], row.line});
    }
    return listing;
}

Listing list_gmt(const std::string& path, std::span<const TableRow> rows, const graph::Names& nodes,
                 Log& log) {
    Listing listing;
    for (const auto& [fields, line, split_at_blanks] : rows) {
        if (fields[0].empty() || fields.size() < 3) {
            throw Error("{}:{}: the set lacks a name or nodes (a GMT line is: set, description, nodes)", path,
                        line);
        }
        if (listing.names.find(fields[0]) != absent) {
            throw Error(
                "{}:{}: the set '{}' comes twice (rename one; a table with more than two columns needs "
                "a header with 'set' and 'node')",
                path, line, fields[0]);
        }
        if (fields[1] != fields[0] && nodes.find(fields[1]) != absent) {
            log.warn("{}:{}: '{}' is a node, but stands where GMT has the description, and is not used", path,
                     line, fields[1]);
        }
        for (const std::string& name : std::span(fields).subspan(2)) {
            if (!name.empty()) listing.add(fields[0], {name, line});
        }
    }
    return listing;
}

}  // namespace

rwr::QuerySets read_query_sets(const std::string& path, const graph::Names& nodes, Log& log) {
    constexpr std::uint64_t most_suggestions = 20;  // each reads all names
    const std::vector<TableRow> rows = read_table(path);
    const auto header = find_group_header(
        rows, nodes, {"set", "setname", "setid", "queryset", "geneset", "family", "group", "query"});
    const bool is_gmt =
        !header && std::ranges::any_of(rows, [](const TableRow& row) { return row.fields.size() > 2; });
    const Listing listing = is_gmt ? list_gmt(path, rows, nodes, log)
                                   : list_pairs(path, rows, header.value_or(GroupColumns{0, 1, 0}));
    if (listing.members.empty())
        throw Error("{}: there is no query set (give GMT, or lines of set and node)", path);

    rwr::QuerySets sets{listing.names, {}};
    std::uint64_t unknown = 0;
    for (std::uint32_t set = 0; set < sets.names.size(); ++set) {
        const std::vector<Mention>& mentions = listing.members[set];
        rwr::Starts& members = sets.members.emplace_back();
        for (const Mention& mention : mentions) {
            if (const graph::Node node = nodes.find(mention.name); node != absent) members.push_back(node);
        }
        if (members.empty()) {
            throw Error("{}:{}: no node of the set '{}' is in the graph, such as '{}'{}", path,
                        mentions[0].line, sets.names[set], mentions[0].name,
                        suggestion(mentions[0].name, nodes));
        }
        for (const auto& [name, line] : mentions) {
            if (nodes.find(name) != absent) continue;
            log.warn("{}:{}: '{}' of the set '{}' is not in the graph{}", path, line, name, sets.names[set],
                     unknown++ < most_suggestions ? suggestion(name, nodes) : "");
        }
        std::ranges::sort(members);
        members.erase(std::unique(members.begin(), members.end()), members.end());
    }
    return sets;
}

rwr::Species read_species(const std::string& path, const graph::Names& nodes, Log& log) {
    const std::vector<TableRow> rows = read_table(path);
    const GroupColumns columns = find_group_header(rows, nodes, {"species", "organism", "taxon", "taxid"})
                                     .value_or(GroupColumns{0, 0, 1});
    const bool is_last =
        columns.first_row == 0 || columns.group + 1 == rows[columns.first_row - 1].fields.size();
    rwr::Species species{{}, std::vector(nodes.size(), absent)};
    for (const TableRow& row : std::span(rows).subspan(columns.first_row)) {
        const graph::Node node = nodes.find(field_of(row, columns.node));
        if (node == absent || is_missing(field_of(row, columns.group))) continue;
        const std::string name = is_last ? row.last_field(columns.group) : row.fields[columns.group];
        const std::uint32_t number = species.names.insert(name);
        if (species.of(node) != absent && species.of(node) != number) {
            throw Error("{}:{}: '{}' has the species '{}' already (a node has one species)", path, row.line,
                        nodes[node], species.names[species.of(node)]);
        }
        species.of_node[node] = number;
    }
    if (species.names.empty()) {
        throw Error("{}: no line gives a node of the graph a species (the columns are: node, species)", path);
    }
    if (const std::uint64_t without = std::ranges::count(species.of_node, absent); without > 0) {
        log.info("{}: {} of the graph's nodes have no species", path, show_count(without));
    }
    return species;
}

}  // namespace chromawalk::io
