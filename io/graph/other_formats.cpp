#include "chromawalk/io/graph/other_formats.hpp"

#include <cmath>
#include <set>

#include "chromawalk/io/table/column_names.hpp"
#include "chromawalk/io/table/numbers.hpp"

namespace chromawalk::io {
namespace {

struct OtherFormat {
    std::string_view name;
    std::string_view reader{};  // of igraph for Python
};

/// The first words that are no comments, in lower case and with one blank after each.
std::string opening_of(Lines lines) {
    constexpr std::size_t enough = 600;
    std::string opening;
    for (const std::string_view line : lines) {
        if (is_blank_or_comment(line) || line.starts_with('%') || line.starts_with("//")) continue;
        for (const char c : lower_case(trimmed(line).substr(0, enough)) + ' ') {
            if (!is_blank(c) || !opening.ends_with(' ')) opening += is_blank(c) ? ' ' : c;
        }
        if (opening.size() > enough) break;
    }
    return opening;
}

/// igraph's "# node", and below it a line for each neighbour, with its weight.
bool is_lgl(Lines lines) {
    std::set<std::string> heads;
    std::set<std::string> neighbours;
    bool has_weights = false;
    for (const std::string_view line : lines) {
        const Cells words = cells_of(line, ' ');
        if (words.size() == 2 && words[0] == "#") {
            heads.insert(words[1]);
        } else if (heads.empty() || words.size() > 2 || (words.size() == 2 && !is_number(words[1]))) {
            return false;
        } else if (!words.empty()) {
            neighbours.insert(words[0]);
            has_weights = has_weights || words.size() == 2;
        }
    }
    return heads.size() > 1 && !neighbours.empty() &&
           (!has_weights ||
            std::ranges::any_of(heads, [&](const auto& head) { return neighbours.contains(head); }));
}

std::optional<OtherFormat> find_other_format(const std::string& name, Lines lines) {
    const std::string opening = opening_of(lines);
    const auto has = [&](std::string_view part) { return opening.find(part) != std::string::npos; };
    const auto starts = [&](UsualNames ways) {
        return std::ranges::any_of(ways, [&](std::string_view start) { return opening.starts_with(start); });
    };
    if (starts({"<?xml", "<!", "<graphml", "<gexf", "<graph ", "<html"})) {
        if (has("<graphml")) return OtherFormat{"GraphML", "Read_GraphML"};
        return OtherFormat{has("<gexf")   ? "GEXF"
                           : has("xgmml") ? "XGMML"
                           : has("<html") ? "a web page"
                                          : "XML"};
    }
    if (starts({"graph [", "graph["}) || (starts({"creator "}) && (has("graph [") || has("graph["))))
        return OtherFormat{"GML", "Read_GML"};
    if (starts({"*vertices", "*network", "*arcs", "*edges"})) return OtherFormat{"Pajek", "Read_Pajek"};
    if (has_ending(name, ".lgl") || is_lgl(lines)) return OtherFormat{"LGL", "Read_Lgl"};
    if (starts({"dl n=", "dl n =", "dl nr"})) return OtherFormat{"UCINET DL", "Read_DL"};
    if (starts({"p edge ", "p sp ", "p max "}) ||
        (starts({"c "}) && (has(" p edge ") || has(" p sp ") || has(" p max "))))
        return OtherFormat{"DIMACS"};
    if (starts({"digraph ", "graph ", "strict ", "digraph{", "graph{", "/*"}) &&
        (has("{ ") || has("graph{")) && !has("{} "))
        return OtherFormat{"Graphviz DOT"};
    if (starts({"{ ", "{\"", "[ ", "[{", "[["})) return OtherFormat{"JSON"};
    if (has_ending(name, ".tgf")) return OtherFormat{"TGF"};
    if (starts({"leda.graph"})) return OtherFormat{"LEDA"};
    if (starts({"format-version:"})) return OtherFormat{"OBO"};
    if (starts({"@prefix ", "@base "}) || (starts({"<http"}) && has(" . "))) return OtherFormat{"RDF"};
    if (is_adjacency_list(name, lines) && has("} ")) return OtherFormat{"a multi-line adjacency list"};
    return std::nullopt;
}

bool is_paf_row(const TableRow& row) {
    return row.size() >= 11 && (row[4] == "+" || row[4] == "-") && is_number(row[1].substr(0, 1));
}

/// One cell names the edge as "A (pp) B", and another is "pp".
bool is_cytoscape_row(const TableRow& row) {
    return std::ranges::any_of(row.cells, [&](std::string_view cell) {
        const std::size_t open = cell.find(" (");
        const std::size_t close = cell.find(") ", open);
        return close != std::string_view::npos &&
               std::ranges::count(row.cells, cell.substr(open + 2, close - open - 2)) > 0;
    });
}

/// The numbers of a table, beside the names of its rows if it has any.
class NumberBlock {
public:
    NumberBlock(Rows rows, bool has_names)
        : rows_(rows), has_names_(has_names), width_(rows_[0].size() - (has_names_ ? 1 : 0)) {}

    /// Each sign is most unlikely in the ends and weights of an edge list.
    [[nodiscard]] bool is_matrix() const {
        const auto is_numeric = [&](const TableRow& row) {
            return row.size() == rows_[0].size() &&
                   std::ranges::none_of(std::span(row.cells).last(width_), is_word);
        };
        if (width_ < 3 || !std::ranges::all_of(rows_, is_numeric)) return false;
        return is_binary() || (width_ > 3 && !could_have_ends()) ||
               (may_be_square() && (is_symmetric() || has_zero_diagonal()));
    }

private:
    [[nodiscard]] bool is_binary() const {
        return rows_.size() >= 3 &&
               all_of(rows_.size(), width_, [&](auto i, auto j) { return at(i, j) == 0 || at(i, j) == 1; });
    }

    /// Nodes are numbered with whole numbers.
    [[nodiscard]] bool could_have_ends() const {
        return all_of(rows_.size(), has_names_ ? 1 : 2,
                      [&](auto i, auto j) { return at(i, j) >= 0 && at(i, j) == std::floor(at(i, j)); });
    }

    /// The first lines of a file hold only some rows of a wide matrix.
    [[nodiscard]] bool may_be_square() const {
        constexpr std::size_t wider_than_edges = 24;
        return rows_.size() == width_ || (rows_.size() < width_ && width_ > wider_than_edges);
    }

    [[nodiscard]] bool is_symmetric() const {
        return all_of(rows_.size(), rows_.size(), [&](auto i, auto j) { return at(i, j) == at(j, i); });
    }

    [[nodiscard]] bool has_zero_diagonal() const {
        return all_of(rows_.size(), 1, [&](auto i, auto) { return at(i, i) == 0; });
    }

    [[nodiscard]] double at(std::size_t row, std::size_t column) const {
        return parse_number(rows_[row][column + (has_names_ ? 1 : 0)], Decimal::unknown).value;
    }

    template <class Test>
    static bool all_of(std::size_t rows, std::size_t columns, Test test) {
        for (std::size_t cell = 0; cell < rows * columns; ++cell) {
            if (!test(cell / columns, cell % columns)) return false;
        }
        return true;
    }

    Rows rows_;
    bool has_names_;
    std::size_t width_;
};

/// Rows of numbers whose names have no heading, or are those of the columns.
bool is_named_matrix(const Table& table) {
    if (table.header.size() < 3) return false;
    const std::set<std::string_view> columns(table.header.cells.begin() + 1, table.header.cells.end());
    const auto is_column = [&](const TableRow& row) { return columns.contains(row[0]); };
    const auto has_numbers = [](const TableRow& row) {
        return !is_number(row[0]) && is_number(row[1]) && is_number(row[2]);
    };
    return std::ranges::all_of(table.rows, has_numbers) &&
           (table.header[0].empty() || std::ranges::all_of(table.rows, is_column));
}

/// A first row of numbers may name the columns.
bool is_matrix(const Table& table) {
    const Rows rows = table.rows;
    const bool has_names = (table.has_header() && table.header[0].empty()) || !is_number(rows[0][0]);
    return is_named_matrix(table) || NumberBlock(rows, has_names).is_matrix() ||
           (rows.size() > 4 && rows[0].size() > 3 && !table.has_header() &&
            NumberBlock(rows.subspan(1), has_names).is_matrix());
}

/// A node starts one row at most, and the rows are ragged or go on with nodes.
bool has_neighbour_rows(const Table& table) {
    std::set<std::string_view> starts;
    std::set<std::string_view> nodes;
    std::set<std::size_t> widths;
    for (const TableRow& row : table.rows) {
        if (!starts.insert(row[0]).second) return false;
        nodes.insert({row[0], row[1]});
        widths.insert(row.size());
    }
    std::size_t further = 0;
    std::size_t known = 0;
    bool are_numbers = true;
    bool are_whole = true;
    for (const TableRow& row : table.rows) {
        for (std::size_t column = 2; column < row.size(); ++column) {
            ++further;
            known += !row[column].empty() && nodes.contains(row[column]) ? 1 : 0;
            are_numbers = are_numbers && is_number(row[column]);
            are_whole = are_whole && whole_number(row[column]) && whole_number(row[0]);
        }
    }
    // Whole numbers in column 3 may be weights that equal nodes by chance.
    if (further == 0 || (are_numbers && table.width() == 3 && !widths.contains(1))) return false;
    if (widths.size() == 1) return known == further && table.rows.size() > 2;
    return 2 * known > further || (are_whole && known > 0) || (widths.size() > 2 && known > 0);
}

}  // namespace

bool has_ending(const std::string& name, std::string_view ending) {
    std::string rest = lower_case(name);
    if (const std::size_t dot = rest.rfind('.');
        dot != std::string::npos && is_among(rest.substr(dot + 1), "gz bgz xz bz2 zst"))
        rest.resize(dot);
    return rest.ends_with(ending);
}

bool is_adjacency_list(const std::string& name, Lines lines) {
    return has_ending(name, ".adjlist") ||
           (lines.size() > 2 && lines[0].starts_with('#') && lines[1].starts_with("# GMT "));
}

void refuse_other_graph_formats(const std::string& name, Lines lines) {
    if (!lines.empty() && lines[0].starts_with("% bip ")) {
        throw Error(
            "{}: this is a bipartite KONECT graph, which numbers each side from 1 (name the sides apart, as "
            "with awk '!/^%/ {{ print \"a\" $1, \"b\" $2, $3 }}')",
            name);
    }
    const std::optional<OtherFormat> format = find_other_format(name, lines);
    if (!format) return;
    const std::string example =
        format->reader.empty()
            ? ""
            : fmt::format(", as Python's igraph.Graph.{}(FILE).get_edge_dataframe().to_csv(OUT) does",
                          format->reader);
    throw Error("{}: this is {}, which cannot be read (export an edge list{})", name, format->name, example);
}

void refuse_other_tables(const Table& table) {
    if (table.rows.empty()) return;
    const std::uint64_t line = table.rows[0].line;
    if (std::ranges::all_of(table.rows, is_paf_row)) {
        table.fail(line,
                   "this looks like PAF, but PAF has tabs, plain whole numbers and no title (use the "
                   "aligner's own file, or pass --input-format edges)");
    }
    if (is_cytoscape_row(table.rows.back()))
        table.fail(line,
                   "this looks like Cytoscape's table of edges, which has no columns for their ends (export "
                   "the network as SIF)");
    if (is_matrix(table)) {
        table.fail(
            line,
            "this looks like an adjacency matrix, which cannot be read (save it as Matrix Market or with a "
            "row for each edge, as pandas' stack() gives; if it is an edge list, pass --input-format edges)");
    }
    if (!table.has_header() && has_neighbour_rows(table))
        table.fail(line, "this looks like an adjacency list (pass --input-format adjlist, or else edges)");
}

}  // namespace chromawalk::io
