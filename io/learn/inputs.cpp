#include "chromawalk/io/learn/inputs.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/graph/column_names.hpp"
#include "chromawalk/io/graph/node_table.hpp"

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

struct LabelColumns {
    std::size_t first_row = 0;
    std::size_t node = 0;
    std::vector<std::size_t> labels;  // none stands for all after the first
    bool are_indicators = false;      // each is headed by its class, and holds 0 or 1
};

/// "label2" goes with "label1".
std::string_view stem_of(std::string_view heading) {
    return heading.substr(0, heading.find_last_not_of("0123456789_. ") + 1);
}

bool are_indicators(std::span<const TableRow> rows) {
    const auto is_indicator = [](const std::string& cell) {
        return cell.empty() || cell == "0" || cell == "1";
    };
    return rows[0].fields.size() > 2 && std::ranges::all_of(rows.subspan(1), [&](const TableRow& row) {
               return row.fields.size() <= rows[0].fields.size() &&
                      std::ranges::all_of(std::span(row.fields).subspan(1), is_indicator);
           });
}

LabelColumns find_label_columns(std::span<const TableRow> rows, const graph::Names& nodes) {
    const std::initializer_list<std::string_view> usual{"label", "labels",  "label1",
                                                        "class", "classes", "class1"};
    auto header = find_group_header(rows, nodes, usual);
    if (!header && !rows.empty() && nodes.find(rows[0].fields[0]) == no_node) {
        const std::vector<std::string>& top = rows[0].fields;
        const std::optional<std::size_t> named = find_first(top, usual);
        const std::size_t node = named ? 0 : find_node_column(top).value_or(0);
        if (!named && are_indicators(rows)) return {1, 0, {}, true};
        if (top[0].empty() || find_node_column(top) || named > 0U)
            header = {1, node, named > 0U ? *named : node == 0 ? 1 : 0};
    }
    if (!header) return {};
    LabelColumns columns{header->first_row, header->node, {header->group}};
    const TableRow& top = rows[header->first_row - 1];
    for (std::size_t column = header->group + 1; column < top.fields.size(); ++column) {
        if (stem_of(top.fields[column]) == stem_of(top.fields[header->group]))
            columns.labels.push_back(column);
    }
    // Where the header ends with its label, longer rows go on with more.
    if (header->node == 0 && header->group == 1 && top.fields.size() <= 2) columns.labels.clear();
    return columns;
}

using Members = std::map<std::string, std::vector<Node>>;

void add_labels(std::string_view cell, Node node, Members& members) {
    // Exactly these, since "Na" and "null" can be classes.
    constexpr std::array<std::string_view, 6> blanks{"", "NA", "N/A", "#N/A", "NaN", "nan"};
    for (std::size_t end = 0; !cell.empty(); cell.remove_prefix(std::min(end + 1, cell.size()))) {
        end = std::min(cell.find('|'), cell.size());
        const std::string_view label = trimmed(cell.substr(0, end));
        if (std::ranges::count(blanks, label) == 0) members[std::string(label)].push_back(node);
    }
}

}  // namespace

learn::NodeLabels read_node_labels(const std::string& path, const graph::Names& nodes, Log& log) {
    const std::vector<TableRow> rows = read_table(path);
    const LabelColumns columns = find_label_columns(rows, nodes);
    if (!columns.labels.empty() && rows[columns.first_row - 1].fields.size() > columns.labels.size() + 1) {
        log.info("{}: the labels are in the column '{}'; to take another, head it 'label'", path,
                 field_of(rows[columns.first_row - 1], columns.labels[0]));
    }
    Lookup lookup(path, nodes);
    Members members;
    for (const TableRow& row : std::span(rows).subspan(columns.first_row)) {
        if (row.fields.size() < 2) continue;
        const Node node = lookup.find(field_of(row, columns.node), row.line);
        if (node == no_node) continue;
        for (const std::size_t column : columns.labels) add_labels(field_of(row, column), node, members);
        for (std::size_t column = 1; columns.labels.empty() && column < row.fields.size(); ++column) {
            if (columns.are_indicators && row.fields[column] != "1") continue;
            add_labels((columns.are_indicators ? rows[0] : row).fields[column], node, members);
        }
    }
    lookup.report(!members.empty(), "such lines are not used", "node, label", log);

    graph::Names classes;
    std::vector<learn::NodeLabels::Member> all;
    for (const auto& [name, list] : members) {
        const std::uint32_t label = classes.insert(name);
        for (const Node node : list) all.push_back({node, label});
    }
    return learn::NodeLabels::of(std::move(classes), std::move(all));
}

std::vector<NamedPair> read_pairs(const std::string& path, const graph::Names& nodes, Log& log) {
    const std::vector<TableRow> rows = read_table(path);
    EndColumns columns{0, 1};
    std::size_t first_row = 0;
    for (std::size_t row = 0; row < std::min(rows.size(), most_titles + 1); ++row) {
        if (nodes.find(rows[row].fields[0]) != no_node) break;
        if (const auto header = find_end_columns(rows[row].fields)) {
            columns = *header;
            first_row = row + 1;
            break;
        }
    }
    Lookup lookup(path, nodes);
    std::vector<NamedPair> pairs;
    for (const TableRow& row : std::span(rows).subspan(first_row)) {
        const std::string source(field_of(row, columns.source));
        const std::string target(field_of(row, columns.target));
        if (source.empty() || target.empty())
            throw Error("{}:{}: a node of the pair is missing (give two on each line)", path, row.line);
        pairs.push_back({source, target, {lookup.find(source, row.line), lookup.find(target, row.line)}});
    }
    lookup.report(std::ranges::any_of(pairs, &NamedPair::known), "such pairs score NA", "source, target",
                  log);
    return pairs;
}

}  // namespace chromawalk::io
