#include <algorithm>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/graph/edges.hpp"
#include "chromawalk/io/graph/edge_syntax.hpp"
#include "chromawalk/io/graph/networkx.hpp"
#include "chromawalk/io/graph/other_formats.hpp"
#include "chromawalk/io/graph/table_syntax.hpp"
#include "chromawalk/io/overlap/gfa.hpp"
#include "chromawalk/io/overlap/paf.hpp"
#include "chromawalk/io/text/ascii.hpp"

namespace chromawalk::io {
namespace {

bool is_blank_line(std::string_view line) {
    return trimmed(line).empty();
}

bool is_remark(std::string_view line) {
    return is_blank_or_comment(line) || trimmed(line).starts_with('%');
}

std::vector<std::string> banner_words(std::string_view line) {
    std::string text = without_odd_spaces(lower_case(line));
    std::erase_if(text, [](char c) { return c == '"' || c == '%'; });
    return cells_of(text, ' ');
}

/// Also one that is misspelt: read as an edge list, the matrix would gain its size line as an edge.
bool is_banner(std::string_view line) {
    const std::string text = lower_case(trimmed(line).substr(0, 64));
    const auto has = [&](std::string_view part) { return text.find(part) != std::string::npos; };
    return has("%matrixmarket") || has("matrixmarket matrix") ||
           (text.starts_with('%') && has("matrix coordinate"));
}

EdgeSyntax detect_matrix(const std::string& name, Lines lines, std::size_t first) {
    const std::vector<std::string> banner = banner_words(lines[first]);
    if (banner.size() != 5 || banner[1] != "matrix" || banner[2] != "coordinate" ||
        (banner[3] != "real" && banner[3] != "double" && banner[3] != "integer" && banner[3] != "pattern") ||
        (banner[4] != "general" && banner[4] != "symmetric")) {
        throw Error(
            "{}:{}: a graph needs the banner '%%MatrixMarket matrix coordinate', then real, integer or "
            "pattern, then general or symmetric (save the matrix as a sparse one)",
            name, first + 1);
    }
    std::size_t at = first + 1;
    while (at < lines.size() && is_remark(lines[at])) ++at;
    const std::vector<std::string> size = banner_words(at < lines.size() ? lines[at] : "");
    if (size.size() != 3 ||
        !std::ranges::all_of(size, [](const auto& word) { return whole_number(word).has_value(); })) {
        throw Error("{}:{}: expected the numbers of rows, columns and entries (is the file cut off?)", name,
                    at + 1);
    }
    EdgeSyntax syntax;
    syntax.format = EdgeSyntax::Format::matrix_market;
    syntax.description = "a Matrix Market file";
    syntax.first_line = at + 2;
    syntax.weighted = banner[3] != "pattern";
    syntax.symmetric = banner[4] == "symmetric";
    syntax.matrix_rows = *whole_number(size[0]);
    syntax.matrix_entries = *whole_number(size[2]);
    if (whole_number(size[1]) != syntax.matrix_rows || syntax.matrix_rows >= graph::no_node) {
        throw Error("{}:{}: the matrix is {} by {} (a graph needs a square one of fewer than 2^32 - 1 rows)",
                    name, at + 1, size[0], size[1]);
    }
    return syntax;
}

/// An edge list may well have nodes called S or L, so a record must be distinctive. A few damaged lines
/// must not make an edge list of GFA.
bool is_gfa(Lines lines) {
    const auto is_record = [](std::string_view line) {
        return is_blank_line(line) || line.starts_with('#') || (line.size() > 1 && line[1] == '\t') ||
               line == "H";
    };
    const auto is_distinctive = [](std::string_view line) {
        const std::string_view last = line.substr(line.rfind('\t') + 1);
        return looks_like_gfa(line) && std::ranges::count(line, '\t') >= (line.starts_with('H') ? 1 : 2) &&
               (line.starts_with('H') ? last.find(':') == 2 : !is_number(last));
    };
    const std::size_t distinctive = std::ranges::count_if(lines, is_distinctive);
    const std::size_t others = lines.size() - std::ranges::count_if(lines, is_record);
    return distinctive > others;
}

/// uniq -c puts a count in the first seven places, and then one blank.
bool starts_with_count(std::string_view line) {
    constexpr std::size_t places = 7;
    return line.size() > places + 1 && line[0] == ' ' && whole_number(trimmed(line.substr(0, places))) &&
           is_digit(line[places - 1]) && line[places] == ' ' && line[places + 1] != ' ';
}

void warn_of_idle_options(const std::string& name, const SyntaxOptions& options, EdgeSyntax& syntax) {
    for (const auto& [flag, value] : {std::pair{"--columns", options.columns},
                                      {"--source-column", options.source_column},
                                      {"--target-column", options.target_column},
                                      {"--weight-column", options.weight_column},
                                      {"--type-column", options.type_column}}) {
        if (!value.empty())
            syntax.warnings.push_back(fmt::format("{}: {} has no effect on this format", name, flag));
    }
}

}  // namespace

EdgeSyntax detect_syntax(const std::string& name, std::string_view head, const SyntaxOptions& options) {
    const std::vector<std::string_view> lines = lines_of(head);
    const auto first =
        std::ranges::find_if(lines, [](auto line) { return !is_blank_line(line) && !line.starts_with('#'); });
    EdgeSyntax syntax;
    syntax.description = "a file without edges";
    if (first == lines.end()) return syntax;

    const auto is = [&](std::string_view format, bool looks_so) {
        return options.format.empty() ? looks_so : options.format == format;
    };
    const auto banner =
        std::find_if(first, lines.end(), [](auto line) { return is_banner(line) || !is_remark(line); });
    const bool has_banner = banner != lines.end() && is_banner(*banner);
    if (is("mtx", has_banner)) {
        syntax = detect_matrix(name, lines, (has_banner ? banner : first) - lines.begin());
    } else if (is("paf", looks_like_paf(*first))) {
        syntax.format = EdgeSyntax::Format::paf;
        syntax.description = "PAF";
        syntax.weighted = true;
    } else if (is("gfa", is_gfa(lines))) {
        syntax.format = EdgeSyntax::Format::gfa;
        syntax.description = "GFA";
    } else {
        if (options.format.empty()) refuse_other_graph_formats(name, lines);
        const std::optional<EdgeSyntax> networkx =
            is("edges", true) ? detect_networkx(name, lines, options) : std::nullopt;
        syntax = networkx ? *networkx : detect_table(name, lines, options);
        if (options.source_column.empty() && std::ranges::all_of(lines, starts_with_count)) {
            syntax.warnings.push_back(name +
                                      ": the lines start with counts as from uniq -c, which are read as "
                                      "names (give the repeated edges instead, with --combine sum)");
        }
        if (options.format.empty() && has_ending(name, ".mtx")) {
            syntax.warnings.push_back(name + ": has no banner '%%MatrixMarket', and is read as an edge list");
        }
    }
    syntax.weighted = syntax.weighted && !options.unweighted;
    syntax.weights_are_evalues = syntax.weights_are_evalues || options.evalues;
    if (!syntax.is_table() || syntax.format == EdgeSyntax::Format::sif ||
        syntax.format == EdgeSyntax::Format::adjacency_list)
        warn_of_idle_options(name, options, syntax);
    syntax.oriented = options.oriented;
    if (syntax.oriented && syntax.format != EdgeSyntax::Format::paf &&
        syntax.format != EdgeSyntax::Format::gfa) {
        throw Error(Status::bad_usage, name + ": --oriented needs strands, which only GFA and PAF have");
    }
    return syntax;
}

}  // namespace chromawalk::io
