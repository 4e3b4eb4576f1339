#include "chromawalk/io/graph/edge_syntax.hpp"

#include <algorithm>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/graph/edges.hpp"
#include "chromawalk/io/graph/strands.hpp"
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

std::optional<Link> table_link(const EdgeSyntax& syntax, std::span<char> line, Fields& fields) {
    split_fields(line, syntax.separator, fields);
    if (fields.empty() || std::ranges::equal(fields, syntax.header)) return std::nullopt;
    const auto cell = [&](std::size_t column) { return column < fields.size() ? fields[column] : ""; };
    Link link{cell(syntax.source), cell(syntax.target), 1, syntax.type ? cell(*syntax.type) : ""};
    if (link.source.empty() || link.target.empty()) {
        throw Error(
            "an edge needs nodes in columns {} and {} (see --separator; list lone nodes with --nodes)",
            syntax.source + 1, syntax.target + 1);
    }
    if (syntax.most_fields && fields.size() > *syntax.most_fields) {
        throw Error(
            "{} columns, where the file starts with {} (quote names that hold the separator, or name the "
            "columns with --columns)",
            fields.size(), *syntax.most_fields);
    }
    if (syntax.format == EdgeSyntax::Format::blast && link.target == "*") {  // DIAMOND's query without a hit
        link.target = {};
    } else if (syntax.weighted) {
        link.weight = parse_weight(cell(syntax.weight), syntax.decimal);
    }
    return link;
}

std::optional<Link> matrix_link(const EdgeSyntax& syntax, std::span<char> line, Fields& fields) {
    split_fields(line, ' ', fields);
    if (fields.empty() || fields[0].starts_with('%')) return std::nullopt;
    fields.resize(3);
    for (std::string_view& index : std::span(fields).first(2)) {
        if (!Range{1, syntax.matrix_rows + 1}.contains(whole_number(index).value_or(0))) {
            throw Error("the index '{:.40}' is not between 1 and {} (check the size line)", index,
                        syntax.matrix_rows);
        }
        index.remove_prefix(index.find_first_not_of('0'));
    }
    return Link{fields[0], fields[1], syntax.weighted ? parse_weight(fields[2], syntax.decimal) : 1, {}};
}

std::optional<Link> gfa_link(std::string_view line) {
    const GfaRecord record = parse_gfa(line);
    if (const auto* segment = std::get_if<GfaSegment>(&record)) return Link{segment->name, {}, 1, {}};
    if (const auto* link = std::get_if<GfaLink>(&record)) {
        return Link{link->from, link->to, 1, strands_type(link->from_reverse, link->to_reverse)};
    }
    return std::nullopt;
}

std::optional<Link> paf_link(std::string_view line, bool oriented) {
    if (is_blank_line(line)) return std::nullopt;
    const PafRecord hit = parse_paf(line);
    if (oriented && hit.mapped) return dovetail_link(hit);
    return Link{hit.query.name, hit.mapped ? hit.target.name : "", static_cast<double>(hit.matches), {}};
}

std::vector<std::string> words_of(std::string_view line) {
    std::string text = without_odd_spaces(lower_case(line));
    std::erase_if(text, [](char c) { return c == '"' || c == '%'; });
    Fields words;
    split_fields(text, ' ', words);
    return {words.begin(), words.end()};
}

/// Also one that is misspelt: read as an edge list, the matrix would gain its size line as an edge.
bool is_banner(std::string_view line) {
    const std::string text = lower_case(trimmed(line).substr(0, 64));
    const auto has = [&](std::string_view part) { return text.find(part) != std::string::npos; };
    return has("%matrixmarket") || has("matrixmarket matrix") ||
           (text.starts_with('%') && has("matrix coordinate"));
}

EdgeSyntax detect_matrix(const std::string& name, std::span<const std::string_view> lines,
                         std::size_t first) {
    const std::vector<std::string> banner = words_of(lines[first]);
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
    const std::vector<std::string> size = words_of(at < lines.size() ? lines[at] : "");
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

std::vector<std::string_view> lines_of(std::string_view text) {
    std::vector<std::string_view> lines;
    for (std::size_t end = 0; (end = text.find('\n')) != std::string_view::npos;
         text.remove_prefix(end + 1)) {
        lines.push_back(text.substr(0, end));
    }
    return lines;
}

/// An edge list may well have nodes called S or L, so a record must be telling. A few damaged lines
/// must not make an edge list of GFA.
bool is_gfa(std::span<const std::string_view> lines) {
    const auto is_record = [](std::string_view line) {
        return is_blank_line(line) || line.starts_with('#') || (line.size() > 1 && line[1] == '\t') ||
               line == "H";
    };
    const auto is_telling = [](std::string_view line) {
        const std::string_view last = line.substr(line.rfind('\t') + 1);
        return looks_like_gfa(line) && std::ranges::count(line, '\t') >= (line.starts_with('H') ? 1 : 2) &&
               (line.starts_with('H') ? last.find(':') == 2 : !is_number(last));
    };
    const std::size_t telling = std::ranges::count_if(lines, is_telling);
    const std::size_t others = lines.size() - std::ranges::count_if(lines, is_record);
    return telling > others;
}

}  // namespace

std::optional<Link> EdgeSyntax::parse(std::span<char> line, Fields& fields) const {
    if (line.empty() || line.front() == '#') return std::nullopt;
    switch (format) {
        case EdgeSyntax::Format::matrix_market:
            return matrix_link(*this, line, fields);
        case EdgeSyntax::Format::gfa:
            return gfa_link({line.data(), line.size()});
        case EdgeSyntax::Format::paf:
            return paf_link({line.data(), line.size()}, oriented);
        default:
            return table_link(*this, line, fields);
    }
}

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
        syntax = detect_table(name, lines, options);
        if (options.format.empty() &&
            lower_case(name.substr(name.rfind('/') + 1)).find(".mtx") != std::string::npos) {
            syntax.warnings.push_back(name + ": has no banner '%%MatrixMarket', and is read as an edge list");
        }
    }
    syntax.weighted = syntax.weighted && !options.unweighted;
    syntax.oriented = options.oriented;
    if (syntax.oriented && syntax.format != EdgeSyntax::Format::paf &&
        syntax.format != EdgeSyntax::Format::gfa) {
        throw Error(Status::bad_usage, name + ": --oriented needs strands, which only GFA and PAF have");
    }
    return syntax;
}

}  // namespace chromawalk::io
