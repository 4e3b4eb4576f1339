#include "chromawalk/io/graph/table_syntax.hpp"

#include <algorithm>

#include "chromawalk/io/graph/edge_columns.hpp"
#include "chromawalk/io/graph/edge_weights.hpp"
#include "chromawalk/io/graph/other_formats.hpp"
#include "chromawalk/io/graph/table_warnings.hpp"
#include "chromawalk/io/graph/triples.hpp"
#include "chromawalk/io/table/column_names.hpp"

namespace chromawalk::io {
namespace {

using Format = EdgeSyntax::Format;

/// Loose, since a spreadsheet may have respelled the numbers.
bool is_blast_row(const TableRow& row) {
    const auto is_numeric = [](std::string_view cell) { return is_number(cell.substr(0, 1)); };
    return row.size() >= 12 && std::ranges::all_of(std::span(row.cells).subspan(2, 10), is_numeric);
}

bool is_mitab_row(const TableRow& row) {
    return row.size() >= 15 &&
           (row[6].find("MI:") != std::string_view::npos || row[11].find("MI:") != std::string_view::npos);
}

Cells mitab_columns() {
    constexpr std::size_t negative = 35;  // since version 2.6
    Cells names{"ID(s) interactor A", "ID(s) interactor B"};
    names.resize(negative);
    names.emplace_back("Negative");
    return names;
}

/// Names hold bars too often for a guess, unless they part a usual header.
std::optional<char> stated_separator(Lines lines, const SyntaxOptions& options) {
    if (!options.separator.empty()) return named_separator(options.separator);
    const auto first = std::ranges::find_if_not(lines, is_blank_or_comment);
    const bool has_bars = first != lines.end() && first->find_first_of("\t,;") == std::string_view::npos &&
                          find_end_columns(cells_of(*first, '|'));
    return has_bars ? std::optional('|') : std::nullopt;
}

class TableDetector {
public:
    TableDetector(const std::string& name, Lines lines, const SyntaxOptions& options)
        : options_(options),
          lines_(lines),
          table_(split_head(name, lines, stated_separator(lines, options))),
          is_free_(options.format.empty() && options.columns.empty() && options.source_column.empty() &&
                   options.target_column.empty() && options.weight_column.empty() &&
                   options.type_column.empty()) {}

    EdgeSyntax detect() {
        syntax_.separator = table_.separator;
        syntax_.description = "an edge list";
        syntax_.first_line = lines_.size() + 1;
        if (!table_.rows.empty() && !detect_lists()) detect_columns();
        syntax_.warnings = std::move(table_.warnings);
        return syntax_;
    }

private:
    [[nodiscard]] const Cells& names() const { return table_.header.cells; }

    /// SIF and adjacency lists that say what they are. A lone cell at their top is a node, not a title.
    bool detect_lists() {
        const bool is_plain = is_free_ && !options_.header;
        if (options_.format == "adjlist" || (is_plain && is_adjacency_list(table_.name, lines_))) {
            choose_list(Format::adjacency_list);
        } else if (options_.format == "sif" ||
                   (is_plain && has_ending(table_.name, ".sif") && !find_end_columns(table_.rows[0].cells) &&
                    find_triples(table_.rows, true) == Triples::sif)) {
            choose_list(Format::sif);
        }
        return syntax_.format != Format::edges;
    }

    void choose_list(Format format) {
        syntax_.format = format;
        syntax_.first_line = table_.rows[0].line + (options_.header ? 1 : 0);
        syntax_.description =
            format == Format::sif ? "SIF: a source, a relation and its targets" : "an adjacency list";
        if (format == Format::sif) syntax_.type = 1;
    }

    void detect_columns() {
        find_header();
        const bool is_unnamed =
            is_free_ && !find_end_columns(names()) && !std::ranges::all_of(table_.rows, is_mitab_row);
        const Triples triples = is_unnamed && !has_header_row()
                                    ? find_triples(table_.rows, has_ending(table_.name, ".sif"))
                                    : Triples::no;
        if (triples == Triples::sif) return choose_list(Format::sif);
        if (is_unnamed && triples != Triples::with_columns) refuse_other_tables(table_);
        name_columns();
        choose_ends();
        if (triples == Triples::with_columns) {
            syntax_.target = 2;
            syntax_.type = 1;
        }
        choose_types();
        if (!options_.unweighted) choose_weights(table_, column(options_.weight_column), options_, syntax_);
        if (triples == Triples::perhaps)
            table_.warn(0,
                        "column 2 has few values, and is read as nodes (if they are relations, pass "
                        "--input-format sif)");
        if (!options_.header && !options_.no_header) warn_of_doubtful_header(table_, header_line_, syntax_);
        if (is_unnamed && syntax_.format == Format::edges) warn_of_doubtful_ends(table_);
        if (is_free_ && !options_.unweighted && !table_.has_header())
            warn_of_further_columns(table_, syntax_);
        describe();
    }

    [[nodiscard]] bool has_header_row() const { return header_line_ != 0 && !table_.header_is_comment; }

    void find_header() {
        HeaderSigns signs = edge_header_signs();
        if (options_.header || options_.no_header) signs.is_stated = options_.header;
        signs.takes_any_comment = true;
        take_header(table_, signs);
        header_line_ = table_.header.line;
        syntax_.first_line = has_header_row() ? header_line_ + 1 : table_.rows[0].line;
        if (has_header_row()) {
            syntax_.header = cells_of(lines_[header_line_ - 1], table_.separator);
            syntax_.most_fields = names().size();
            return;
        }
        for (const TableRow& comment : table_.comments) {
            if (comment[0].starts_with(" Fields:")) table_.header.cells = cells_of(comment[0].substr(8), ',');
        }
    }

    /// Those of the user, or of a format that needs no header.
    void name_columns() {
        Cells& names = table_.header.cells;
        if (!options_.columns.empty()) {
            names = parse_column_list(options_.columns);
            syntax_.most_fields.reset();
        }
        const bool is_open = options_.format.empty();
        const bool lacks_names = options_.columns.empty() && !has_header_row() && !find_end_columns(names);
        if (lacks_names &&
            (options_.format == "blast" || (is_open && std::ranges::any_of(table_.rows, is_blast_row)))) {
            names = standard_blast_columns();
            if (has_evalues_last(table_.rows) && options_.weight_column.empty()) {
                std::swap(names[10], names[11]);
                table_.warn(
                    0,
                    "column 12 looks like E-values, so column 11 is taken for the bit score (see --columns)");
            }
        } else if (lacks_names && std::ranges::all_of(table_.rows, is_mitab_row)) {
            names = mitab_columns();
        }
        const bool has_evalues_only =
            find_hit_columns(names) && find_evalue_column(names) && !find_weight_column(names);
        if (options_.format == "blast" || (is_open && (find_bit_score_column(names) || has_evalues_only))) {
            syntax_.format = Format::blast;
            syntax_.description = "BLAST hits";
        } else if (const std::optional<PublishedTable> published = find_published_table(names)) {
            syntax_.is_published = true;
            syntax_.description = published->description;
        }
    }

    /// Nothing if none is `wanted`.
    [[nodiscard]] std::optional<std::size_t> column(const std::string& wanted) const {
        if (wanted.empty()) return std::nullopt;
        if (const auto number = whole_number(wanted); number && *number > 0) return *number - 1;
        if (const auto found = find_column(names(), wanted)) return found;
        table_.fail(0, "no column is called '{}' (give its number from 1, or see --header and --columns)",
                    wanted);
    }

    /// The first two, but for those that the header gives another role.
    [[nodiscard]] EndColumns first_columns() const {
        const std::size_t first = table_.first_named();
        std::vector<std::size_t> free;
        for (std::size_t at = first; at < names().size(); ++at) {
            const Cells name{names()[at]};
            const bool has_role = find_weight_column(name) || find_evalue_column(name) ||
                                  find_edge_type_column(name) ||
                                  find_first(name, {"edgeid", "interactionid", "unnamed0"});
            if (!has_role) free.push_back(at);
        }
        return free.size() >= 2 ? EndColumns{free[0], free[1]} : EndColumns{first, first + 1};
    }

    void choose_ends() {
        const EndColumns ends = find_end_columns(names()).value_or(first_columns());
        syntax_.source = column(options_.source_column).value_or(ends.source);
        syntax_.target = column(options_.target_column).value_or(ends.target);
    }

    void choose_types() {
        const std::optional<std::size_t> negation = find_first(names(), {"negated", "negative"});
        const auto is_truth_value = [&](const TableRow& row) {
            return is_missing(row[*negation]) || is_among(row[*negation], "true false -");
        };
        if (negation && std::ranges::all_of(table_.rows, is_truth_value)) syntax_.negation = negation;

        if (!options_.type_column.empty()) syntax_.type = column(options_.type_column);
        const std::optional<std::size_t> named = find_edge_type_column(names());
        if (named && !syntax_.type && !syntax_.is_published && named != syntax_.source &&
            named != syntax_.target && named != column(options_.weight_column)) {
            table_.warn(0, "the edge types in {} are not used (pass --type-column {} to keep them)",
                        table_.show_column(*named), *named + 1);
        }
    }

    void describe() {
        std::string& text = syntax_.description;
        if (header_line_ != 0) text += fmt::format(" with a header in line {}", header_line_);
        if (syntax_.source != 0 || syntax_.target != 1)
            text += fmt::format(", nodes in {} and {}", table_.show_column(syntax_.source),
                                table_.show_column(syntax_.target));
        if (syntax_.type) text += fmt::format(", types in {}", table_.show_column(*syntax_.type));
        if (syntax_.weighted) {
            text += fmt::format(", weights {} {}", syntax_.weights_are_evalues ? "as -log10 of" : "in",
                                table_.show_column(syntax_.weight));
        }
    }

    const SyntaxOptions& options_;
    Lines lines_;
    Table table_;
    bool is_free_;  // the user has chosen neither format nor columns
    std::uint64_t header_line_ = 0;
    EdgeSyntax syntax_;
};

}  // namespace

EdgeSyntax detect_table(const std::string& name, Lines lines, const SyntaxOptions& options) {
    return TableDetector(name, lines, options).detect();
}

}  // namespace chromawalk::io
