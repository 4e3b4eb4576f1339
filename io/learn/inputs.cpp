#include "chromawalk/io/learn/inputs.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/graph/graph.hpp"
#include "chromawalk/io/graph/edge_columns.hpp"
#include "chromawalk/io/graph/node_table.hpp"
#include "chromawalk/io/table/near_match.hpp"
#include "chromawalk/io/table/numbers.hpp"

namespace chromawalk::io {
namespace {

using graph::no_node;
using graph::Node;

/// Looks names up, and remembers those that it misses.
class Lookup {
public:
    Lookup(const std::string& path, const graph::Names& nodes) : path_(path), nodes_(nodes) {}

    Node find(std::string_view name, std::uint64_t line) {
        const Node node = nodes_.find(name);
        if (node == no_node && misses_++ == 0) {
            first_miss_ =
                fmt::format("{}:{}: there is no node '{}'{}", path_, line, name, suggestion(name, nodes_));
        }
        return node;
    }

    /// `fate` is what becomes of the lines with unknown names; `layout` is what a line should hold.
    void report(bool any_used, std::string_view fate, std::string_view layout, Log& log) const {
        if (!any_used) {
            throw Error("{}, and nothing can be used (the columns are: {})",
                        misses_ == 0 ? path_ + ": there is no complete row" : first_miss_, layout);
        }
        if (misses_ > 0)
            log.warn("{} ({} in all); {}", first_miss_, show_count(misses_, "unknown name"), fate);
    }

private:
    const std::string& path_;
    const graph::Names& nodes_;
    std::uint64_t misses_ = 0;
    std::string first_miss_;
};

/// "label2" goes with "label1".
std::string_view stem_of(std::string_view heading) {
    return heading.substr(0, heading.find_last_not_of("0123456789_. ") + 1);
}

bool is_yes(std::string_view cell) {
    return is_among(cell, "1 1.0 true");
}

/// Each column is headed by its class, and holds 0 or 1, or a truth value.
bool are_indicators(const TableRow& top, Rows below) {
    const auto is_indicator = [](const std::string& cell) {
        return cell.empty() || is_yes(cell) || is_among(cell, "0 0.0 false");
    };
    return top.size() > 2 && std::ranges::all_of(below, [&](const TableRow& row) {
               return row.size() <= top.size() &&
                      std::ranges::all_of(std::span(row.cells).subspan(1), is_indicator);
           });
}

/// None stands for all after the first.
std::vector<std::size_t> find_label_columns(const GroupTable& table) {
    const TableRow& top = table.header;
    // Where the header ends with its label, longer rows go on with more.
    if (table.node == 0 && table.group == 1 && top.size() <= 2) return {};
    std::vector<std::size_t> columns{table.group};
    for (std::size_t column = table.group + 1; column < top.size(); ++column) {
        if (column != table.node && stem_of(top[column]) == stem_of(top[table.group]))
            columns.push_back(column);
    }
    return columns;
}

using Members = std::map<std::string, std::vector<Node>>;

void add_labels(std::string_view cell, Node node, Members& members) {
    // Exactly these, since "Na" and "null" can be classes.
    constexpr std::array<std::string_view, 6> blanks{"", "NA", "N/A", "#N/A", "NaN", "nan"};
    for (const std::string_view part : graph::split_types(cell)) {
        const std::string_view label = trimmed(part);
        if (std::ranges::count(blanks, label) == 0) members[std::string(label)].push_back(node);
    }
}

}  // namespace

learn::NodeLabels read_node_labels(const std::string& path, const graph::Names& nodes, Log& log,
                                   EmptyClasses empty) {
    // A class may be called as a node is.
    const auto is_data = [&](const TableRow& row) { return nodes.find(row[0]) != no_node; };
    GroupTable table = read_group_table(
        path, nodes, {"label", "labels", "label1", "class", "classes", "class1"},
        {.signs = {.may_be_header = are_indicators, .is_data = is_data, .is_title = is_lone_cell}});
    const bool has_indicators =
        !table.group_is_named && table.node == 0 && are_indicators(table.header, table.rows);
    const std::vector<std::size_t> columns =
        has_indicators ? std::vector<std::size_t>() : find_label_columns(table);
    if (!columns.empty() && table.header.filled() > columns.size() + 1) {
        log.info("{}: the labels are in the column '{}'; to take another, head it 'label'", path,
                 table.header[columns[0]]);
    }
    if (!columns.empty()) table.warn_of_unnamed_cells(0, "quote labels that hold the separator");
    report_warnings(table, log);

    Lookup lookup(path, nodes);
    Members members;
    for (const TableRow& row : table.rows) {
        const Node node = lookup.find(row[table.node], row.line);
        if (node == no_node && empty == EmptyClasses::drop) continue;
        for (const std::size_t column : columns) add_labels(row[column], node, members);
        for (std::size_t column = 1; columns.empty() && column < row.size(); ++column) {
            if (!has_indicators || is_yes(row[column]))
                add_labels((has_indicators ? table.header : row)[column], node, members);
        }
    }
    for (auto& entry : members) std::erase(entry.second, no_node);
    const auto has_nodes = [](const auto& entry) { return !entry.second.empty(); };
    lookup.report(std::ranges::any_of(members, has_nodes), "such lines are not used", "node, label", log);
    const auto is_score = [](const auto& entry) {
        return is_number(entry.first) && entry.first.starts_with("0.") && entry.first != "0.0";
    };
    if (const auto score = std::ranges::find_if(members, is_score); score != members.end())
        log.warn("{}: '{}' is taken as a class (if its column holds scores, remove it)", path, score->first);

    graph::Names classes;
    std::vector<learn::NodeLabels::Member> all;
    for (const auto& [name, list] : members) {
        const std::uint32_t label = classes.insert(name);
        for (const Node node : list) all.push_back({node, label});
    }
    return learn::NodeLabels::of(std::move(classes), std::move(all));
}

std::vector<NamedPair> read_pairs(const std::string& path, const graph::Names& nodes, Log& log) {
    TableKind kind{edge_header_signs()};
    kind.signs.is_data = [&](const TableRow& row) { return names_a_node(row, nodes); };
    Table table = read_table(path, kind);
    const std::size_t first = table.header.filled() > 1 ? table.first_named() : 0;
    const EndColumns columns = find_end_columns(table.header.cells).value_or(EndColumns{first, first + 1});
    table.warn_of_unnamed_cells(2, "a row is two nodes");
    report_warnings(table, log);

    Lookup lookup(path, nodes);
    std::vector<NamedPair> pairs;
    for (const TableRow& row : table.rows) {
        const std::string source(row[columns.source]);
        const std::string target(row[columns.target]);
        if (source.empty() || target.empty())
            table.fail(row.line, "a node of the pair is missing (give two on each line)");
        pairs.push_back({source, target, {lookup.find(source, row.line), lookup.find(target, row.line)}});
    }
    lookup.report(std::ranges::any_of(pairs, &NamedPair::known), "such pairs score NA", "source, target",
                  log);
    return pairs;
}

}  // namespace chromawalk::io
