#include "chromawalk/io/rwr/inputs.hpp"

#include <algorithm>
#include <filesystem>
#include <set>

#include "chromawalk/io/graph/node_table.hpp"
#include "chromawalk/io/table/near_match.hpp"
#include "chromawalk/io/table/numbers.hpp"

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
    std::vector<std::uint64_t> lines;

    std::vector<Mention>& members_of(std::string_view set, std::uint64_t line) {
        const std::uint32_t number = names.insert(set);
        members.resize(names.size());
        lines.resize(names.size(), line);
        return members[number];
    }
};

Listing list_seeds(const GroupTable& table) {
    std::string name = std::filesystem::path(table.name).filename();
    name.resize(std::min(name.find('.', 1), name.size()));
    Listing listing;
    for (const TableRow& row : table.rows) {
        if (row[table.node].empty()) table.fail(row.line, "the node is missing (fill it in)");
        listing.members_of(name, row.line).push_back({row[table.node], row.line});
    }
    return listing;
}

Listing list_pairs(GroupTable& table) {
    table.warn_of_unnamed_cells(2, "give one node a line, or GMT without a header");
    Listing listing;
    for (const TableRow& row : table.rows) {
        if (row[table.group].empty() || row[table.node].empty())
            table.fail(
                row.line,
                "a set or a node is missing (give both on each line, or GMT: set, description, nodes)");
        listing.members_of(row[table.group], row.line).push_back({row[table.node], row.line});
    }
    return listing;
}

/// Two seeds on a line look like a set and its node.
void warn_of_nodes_as_sets(const Listing& listing, Table& table, const graph::Names& nodes) {
    for (std::uint32_t set = 0; set < listing.names.size(); ++set) {
        const std::string_view name = listing.names[set];
        if (is_number(name) || nodes.find(name) == absent ||
            std::ranges::count(listing.members[set], name, &Mention::name) > 0)
            continue;
        return table.warn(
            listing.lines[set],
            "'{}' is a node, but is taken as the name of a set (for one set, give a node a line)", name);
    }
}

Listing list_gmt(Table& table, const graph::Names& nodes) {
    Listing listing;
    for (const TableRow& row : table.rows) {
        if (row[0].empty())
            table.fail(row.line, "the set lacks a name (a GMT line is: set, description, nodes)");
        if (listing.names.find(row[0]) != absent) {
            table.fail(row.line,
                       "the set '{}' comes twice (rename one; a table with more than two columns needs "
                       "a header with 'set' and 'node')",
                       row[0]);
        }
        if (row[1] != row[0] && nodes.find(row[1]) != absent)
            table.warn(row.line, "'{}' is a node, but stands where GMT has the description, and is not used",
                       row[1]);
        std::vector<Mention>& members = listing.members_of(row[0], row.line);
        for (std::size_t column = 2; column < row.size(); ++column) {
            if (!row[column].empty()) members.push_back({row[column], row.line});
        }
    }
    return listing;
}

/// Scores do not, nor does a column with another value for each node, such as an ID or a description.
bool may_name_sets(const GroupTable& table) {
    std::set<std::string_view> values;
    for (const TableRow& row : table.rows) {
        if (is_fraction(row[table.group])) return false;
        values.insert(row[table.group]);
    }
    return (values.size() == 1 || values.size() < table.rows.size()) &&
           !has_word_of(table.header[table.group], "score weight value count rank fc");
}

Listing list_sets(GroupTable& table, const graph::Names& nodes) {
    if (table.width() <= 1) return list_seeds(table);
    if (table.group_is_named) return list_pairs(table);
    if (!find_node_column(table.header.cells)) {
        if (table.width() > 2) return list_gmt(table, nodes);
        table.group = 0;
        table.node = 1;
        Listing listing = list_pairs(table);
        warn_of_nodes_as_sets(listing, table, nodes);
        return listing;
    }
    if (table.width() - table.first_named() == 2 && may_name_sets(table)) return list_pairs(table);
    table.warn(0, "no column is called 'set', so {} is one set, and the others are not used",
               table.show_column(table.node));
    return list_seeds(table);
}

/// Collections such as MSigDB have thousands of names that a graph lacks. Only the first are worth a line
/// each.
class Omissions {
public:
    Omissions(const std::string& path, const graph::Names& nodes, Log& log)
        : path_(path), nodes_(nodes), log_(log) {}

    void add_name(std::string_view set, Mention unknown) {
        if (++names_ > most_shown) return;
        log_.warn("{}:{}: '{}' of the set '{}' is not in the graph{}", path_, unknown.line, unknown.name, set,
                  suggestion(unknown.name, nodes_));
    }

    void add_set(std::string_view set, std::uint64_t line, std::span<const Mention> unknown) {
        if (++sets_ > most_shown) return;
        empty_sets_.push_back(
            unknown.empty()
                ? fmt::format("{}:{}: the set '{}' lists no node", path_, line, set)
                : fmt::format("{}:{}: no node of the set '{}' is in the graph, such as '{}'{}", path_, line,
                              set, unknown[0].name, suggestion(unknown[0].name, nodes_)));
    }

    void report(bool any_is_left) const {
        if (!any_is_left)
            throw Error("{}{}", empty_sets_[0], sets_ > 1 ? "; no other set has a known node either" : "");
        for (const std::string& text : empty_sets_) log_.warn("{}; the set is skipped", text);
        if (names_ > most_shown)
            log_.warn("{}: in all, {} are not in the graph", path_, show_count(names_, "name"));
        if (sets_ > 1) log_.warn("{}: in all, {} are skipped", path_, show_count(sets_, "set"));
    }

private:
    static constexpr std::uint64_t most_shown = 20;  // each suggestion reads all names

    const std::string& path_;
    const graph::Names& nodes_;
    Log& log_;
    std::uint64_t names_ = 0;
    std::uint64_t sets_ = 0;
    std::vector<std::string> empty_sets_;
};

}  // namespace

rwr::QuerySets read_query_sets(const std::string& path, const graph::Names& nodes, Log& log) {
    const auto is_known = [&](std::string_view name) { return nodes.find(name) != absent; };
    GroupTable table = read_group_table(
        path, nodes,
        {"set", "setname", "setid", "queryset", "geneset", "family", "group", "query", "term", "termid",
         "gsname", "pathway", "module", "cluster", "disease", "phenotype", "trait"},
        {.signs = {}, .least_columns = 1, .is_name = is_known});
    const Listing listing = list_sets(table, nodes);
    if (listing.members.empty())
        table.fail(0, "there is no query set (give GMT, lines of set and node, or a node a line)");
    report_warnings(table, log);

    rwr::QuerySets sets;
    Omissions omissions(table.name, nodes, log);
    for (std::uint32_t set = 0; set < listing.names.size(); ++set) {
        const std::vector<Mention>& mentions = listing.members[set];
        if (std::ranges::none_of(mentions, is_known, &Mention::name)) {
            omissions.add_set(listing.names[set], listing.lines[set], mentions);
            continue;
        }
        sets.names.insert(listing.names[set]);
        rwr::Starts& members = sets.members.emplace_back();
        for (const Mention& mention : mentions) {
            if (is_known(mention.name)) {
                members.push_back(nodes.find(mention.name));
            } else {
                omissions.add_name(listing.names[set], mention);
            }
        }
        std::ranges::sort(members);
        members.erase(std::unique(members.begin(), members.end()), members.end());
    }
    omissions.report(!sets.members.empty());
    return sets;
}

rwr::Species read_species(const std::string& path, const graph::Names& nodes, Log& log) {
    GroupTable table = read_group_table(path, nodes, {"species", "organism", "taxon", "taxid"});
    if (table.separator != ' ') table.warn_of_unnamed_cells(2, "a row is a node and its species");
    report_warnings(table, log);
    rwr::Species species{{}, std::vector(nodes.size(), absent)};
    for (const TableRow& row : table.rows) {
        const graph::Node node = nodes.find(row[table.node]);
        if (node == absent || is_missing(row[table.group])) continue;
        const std::uint32_t number = species.names.insert(table.last_cell(row, table.group));
        if (species.of(node) != absent && species.of(node) != number)
            table.fail(row.line, "'{}' has the species '{}' already (a node has one species)", nodes[node],
                       species.names[species.of(node)]);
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
