#include "chromawalk/io/graph/edge_syntax.hpp"

#include <algorithm>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/graph/edge_weights.hpp"
#include "chromawalk/io/graph/networkx.hpp"
#include "chromawalk/io/graph/strands.hpp"
#include "chromawalk/io/overlap/gfa.hpp"
#include "chromawalk/io/overlap/paf.hpp"

namespace chromawalk::io {
namespace {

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
            "{} columns, where the file starts with {} (quote names that hold the separator, leave out row "
            "names, or name the columns with --columns)",
            fields.size(), *syntax.most_fields);
    }
    const bool is_blast = syntax.format == EdgeSyntax::Format::blast;
    if (is_blast && link.target == "*") return Link{link.source};  // DIAMOND's query without a hit
    if (syntax.is_published && (link.source == "-" || link.target == "-")) {
        const std::string_view node = link.source == "-" ? link.target : link.source;
        return Link{.source = node == "-" ? "" : node, .remark = Remark::no_partner};
    }
    if (syntax.weighted) set_weight(link, cell(syntax.weight), syntax);
    if (is_blast && link.source == link.target) link.remark = Remark::self_hit;
    if (syntax.negation && lower_case(cell(*syntax.negation)) == "true") link.remark = Remark::negated;
    return link;
}

/// A line of SIF or of an adjacency list.
std::optional<Link> list_link(const EdgeSyntax& syntax, std::span<char> line, Fields& fields) {
    split_fields(line, syntax.separator, fields);
    if (fields.empty()) return std::nullopt;
    if (fields[0].empty()) throw Error("the line starts without a node (fill it in)");
    if (fields.size() == 1) return Link{fields[0]};
    const std::size_t first = syntax.type ? 2 : 1;
    if (fields.size() <= first || fields[first].empty()) {
        throw Error("there is no target in column {} (a line is a node, {}and its targets)", first + 1,
                    syntax.type ? "a relation " : "");
    }
    return Link{.source = fields[0],
                .target = fields[first],
                .type = syntax.type ? fields[1] : "",
                .more_targets = std::span(fields).subspan(first + 1)};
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
    Link link{fields[0], fields[1]};
    if (syntax.weighted) set_weight(link, fields[2], syntax);
    return link;
}

std::optional<Link> gfa_link(std::string_view line) {
    const GfaRecord record = parse_gfa(line);
    if (const auto* segment = std::get_if<GfaSegment>(&record)) return Link{segment->name};
    if (const auto* link = std::get_if<GfaLink>(&record)) {
        return Link{link->from, link->to, 1, strands_type(link->from_reverse, link->to_reverse)};
    }
    return std::nullopt;
}

std::optional<Link> paf_link(std::string_view line, bool oriented) {
    const PafRecord hit = parse_paf(line);
    if (!hit.mapped) return Link{hit.query.name};
    Link link = oriented ? dovetail_link(hit)
                         : Link{hit.query.name, hit.target.name, static_cast<double>(hit.matches)};
    if (link.weight == 0) link.remark = oriented ? Remark::no_dovetail : Remark::zero_weight;
    if (link.source == link.target) link.remark = Remark::self_hit;
    return link;
}

}  // namespace

std::optional<Link> EdgeSyntax::parse(std::span<char> line, Fields& fields) const {
    if (line.empty() || line.front() == '#') return std::nullopt;
    if (!is_visible(line.front()) && is_blank_or_comment({line.data(), line.size()})) return std::nullopt;
    switch (format) {
        case EdgeSyntax::Format::sif:
        case EdgeSyntax::Format::adjacency_list:
            return list_link(*this, line, fields);
        case EdgeSyntax::Format::networkx:
            return networkx_link(*this, line, fields);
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

}  // namespace chromawalk::io
