#include "chromawalk/io/index/label_tables.hpp"

#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "chromawalk/io/system/log.hpp"
#include "chromawalk/io/table/column_names.hpp"
#include "chromawalk/io/table/header.hpp"

namespace chromawalk::io {
namespace {

struct MapColumns {
    std::size_t name;
    std::size_t label;
};

std::optional<MapColumns> find_map_columns(Cells names) {
    const auto label = find_first(
        names, {"label", "newlabel", "newname", "new", "group", "class", "family", "cluster", "clustername",
                "bin", "species", "genus", "taxon", "taxid", "organism", "strain", "sample"});
    if (!label) return std::nullopt;
    names[*label].clear();
    const auto name = find_first(names, {"record", "recordid", "file", "filename", "path", "contig",
                                         "contigname", "sequence", "sequenceid", "seqid", "accession", "id",
                                         "name", "oldname", "oldlabel", "old", "sample", "genome"});
    return name ? std::optional(MapColumns{*name, *label}) : std::nullopt;
}

}  // namespace

decltype(Inputs::label_map) read_label_map(const std::string& path, std::vector<std::string>& warnings) {
    const auto is_header = [](const TableRow& top, Rows) { return find_map_columns(top.cells).has_value(); };
    Table table = read_table(path, {.signs = {.is_header = is_header, .is_title = is_lone_cell}});
    const MapColumns columns = find_map_columns(table.header.cells).value_or(MapColumns{0, 1});
    if (table.separator != ' ') table.warn_of_unnamed_cells(2, "a row is a name and its label");
    decltype(Inputs::label_map) map;
    for (const TableRow& row : table.rows) {
        const std::string label = table.last_cell(row, columns.label);
        if (row[columns.name].empty() || label.empty())
            table.fail(row.line, "a row needs a record's or file's name, and then its label");
        if (const std::string& first = map.emplace(row[columns.name], label).first->second; first != label)
            table.fail(row.line, "'{}' has the label '{}' already (keep one row)", row[columns.name], first);
    }
    if (map.empty()) table.fail(0, "no row has a name and a label");
    warnings.insert(warnings.end(), table.warnings.begin(), table.warnings.end());
    return map;
}

void UnknownLabels::add(std::uint64_t line, std::string_view name) {
    if (++count_ > most_shown) return;
    first_.push_back(
        fmt::format("{}:{}: the index has {}", table_.name, line, names_.describe_unknown(name)));
}

std::vector<std::string> UnknownLabels::messages() const {
    std::vector<std::string> all = first_;
    if (count_ > most_shown)
        all.push_back(fmt::format("{}: in all, {} are no labels", table_.name, show_count(count_, "name")));
    return all;
}

void UnknownLabels::refuse_all() const {
    if (first_.empty()) table_.fail(0, "it names no label of the index");
    throw Error("{}; the file names no label of the index (stats --labels lists them)", first_.front());
}

void LabelList::refuse_unknown() const {
    if (!unknown.empty()) throw Error("{}", fmt::join(unknown, "; "));
}

LabelList read_label_list(const std::string& path, const LabelNames& names) {
    const auto is_known = [&](std::string_view name) { return names.contains(name); };
    const auto find_label_column = [](const TableRow& top) {
        return find_first(top.cells, {"label", "labels", "sample", "name", "id"});
    };
    const auto is_header = [&](const TableRow& top, Rows) { return find_label_column(top).has_value(); };
    const auto is_data = [&](const TableRow& row) { return std::ranges::any_of(row.cells, is_known); };
    Table table =
        read_table(path, {.signs = {.is_header = is_header, .may_be_header = is_header, .is_data = is_data},
                          .least_columns = 1,
                          .is_name = is_known});
    const std::size_t column = find_label_column(table.header).value_or(0);
    if (table.separator != ' ') table.warn_of_unnamed_cells(1, "give one label a line");
    if (table.header.size() > 1)
        table.warn(table.header.line, "every row is taken, whatever its other columns say");

    std::set<annotation::Label> labels;
    UnknownLabels unknown(table, names);
    for (const TableRow& row : table.rows) {
        const std::string name = table.last_cell(row, column);
        if (const std::optional<annotation::Label> label = names.find(name)) {
            labels.insert(*label);
        } else {
            unknown.add(row.line, name);
        }
    }
    if (labels.empty()) unknown.refuse_all();
    return {{labels.begin(), labels.end()}, unknown.messages(), table.warnings};
}

}  // namespace chromawalk::io
