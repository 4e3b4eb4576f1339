#include "chromawalk/io/rwr/page.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "chromawalk/io/html/page.hpp"
#include "chromawalk/io/rwr/drawing.hpp"
#include "chromawalk/io/system/log.hpp"

namespace chromawalk::io {
namespace {

constexpr std::size_t most_drawn = 50;
constexpr std::size_t most_listed = 200;

constexpr std::string_view legend = R"(<style>
svg circle { fill-opacity: 1; fill: #c9d1d9; stroke: #8888; }
svg .significant { fill: #56b4e9; }
svg .query { fill: #e69f00; }
svg line { stroke: #8889; }
svg .path { stroke-dasharray: 5 4; }
svg text { fill: #111; font-size: 11px; text-anchor: middle; pointer-events: none; }
svg .name { fill: currentColor; font-family: monospace; stroke: Canvas; stroke-width: 3; paint-order: stroke; }
.warnings { list-style: none; max-height: 14rem; overflow: auto; overflow-wrap: anywhere; padding: .5rem 1rem;
  border-left: 4px solid #d55e00; background: #d55e0018; }
h2 { overflow-wrap: anywhere; }
.ranked { max-height: 24rem; overflow: auto; }
table { border-collapse: collapse; width: 100%; font-size: .85rem; font-variant-numeric: tabular-nums; }
th { position: sticky; top: 0; background: Canvas; white-space: nowrap; }
th, td { padding: .15rem .5rem; text-align: left; border-bottom: 1px solid var(--rule); }
tr.query { background: #e69f0044; }
tr.significant { background: #56b4e933; }
</style>
<p>Numbers are ranks, and circles grow with the score. Query nodes are orange, and nodes with a q-value below
0.05 are blue. Lines are each node's two heaviest edges, and those that hold the drawing together. A dashed
line is a path through nodes that were reached but are not drawn. A set of one or two nodes, or a
scattered one, seldom has significant nodes: go by the score. Of a large set, only the best query nodes are shown.</p>
)";

std::string warning_box(std::span<const std::string> warnings) {
    std::string items;
    for (const std::string& warning : warnings)
        items += fmt::format("<li><b>Warning:</b> {}</li>\n", escape_markup(warning));
    return items.empty() ? "" : fmt::format("<ul class=\"warnings\" tabindex=\"0\">\n{}</ul>\n", items);
}

/// The rows of the `count` best nodes, ascending. Query nodes yield half of the places to others, and among
/// those, hits come first.
std::vector<std::uint32_t> rows_to_show(std::span<const rwr::Member> members, std::size_t count) {
    std::vector<std::pair<int, std::uint32_t>> by_priority;
    std::size_t queries = 0;
    for (std::uint32_t row = 0; row < members.size(); ++row) {
        const rwr::Member& member = members[row];
        by_priority.emplace_back(
            member.is_query ? (++queries <= count / 2 ? 0 : 3) : (member.is_significant() ? 1 : 2), row);
    }
    std::ranges::sort(by_priority);
    by_priority.resize(std::min(count, members.size()));
    std::vector<std::uint32_t> rows;
    rows.reserve(by_priority.size());
    for (const auto& entry : by_priority) rows.push_back(entry.second);
    std::ranges::sort(rows);
    return rows;
}

std::string table(std::span<const rwr::Member> members, std::span<const std::uint32_t> rows,
                  const graph::Names& nodes, const rwr::Species& species) {
    std::string html = fmt::format(
        "<div class=\"ranked\" tabindex=\"0\"><table>\n<tr><th>rank</th><th>node</th><th>score</th><th>node "
        "p</th><th>q</th>{}</tr>\n",
        species.names.empty() ? "" : "<th>species</th>");
    for (const std::uint32_t row : rows) {
        const rwr::Member& member = members[row];
        html += fmt::format(R"(<tr class="{}"><td>{}</td><td>{}</td>)", css_class_of(member), row + 1,
                            escape_markup(nodes[member.node]));
        for (const double value : {member.score, member.node_p_value, member.q_value}) {
            html += std::isnan(value) ? "<td></td>" : fmt::format("<td>{:.3g}</td>", value);
        }
        if (const std::uint32_t kind = species.of(member.node); !species.names.empty()) {
            html += "<td>" + escape_markup(kind == graph::Names::absent ? "" : species.names[kind]) + "</td>";
        }
        html += "</tr>\n";
    }
    return html + "</table></div>\n";
}

}  // namespace

std::string families_as_html(const graph::Graph& graph, const rwr::QuerySets& sets,
                             std::span<const rwr::Family> families, const rwr::Species& species,
                             std::span<const std::string> warnings) {
    std::string body(legend);
    body += warning_box(warnings);
    for (std::uint32_t set = 0; set < families.size(); ++set) {
        const rwr::Family& family = families[set];
        const std::span<const rwr::Member> all = family.members;
        const std::vector<std::uint32_t> drawn = rows_to_show(all, most_drawn);
        const std::vector<std::uint32_t> listed = rows_to_show(all, most_listed);
        const std::string tested =
            family.replicates == 0
                ? "Not tested"
                : fmt::format("Significant: {}, after {}",
                              show_count(std::ranges::count_if(all, &rwr::Member::is_significant)),
                              show_count(family.replicates, "replicate"));
        body += fmt::format(
            "<h2>{}</h2>\n<p>Query nodes: {}. Reached: {}. {}. Drawn: the best {}. Listed: the best "
            "{}.</p>\n",
            escape_markup(sets.names[set]), show_count(sets.members[set].size()), show_count(all.size()),
            tested, drawn.size(), listed.size());
        body += warning_box(family.warnings);
        body += draw_family(graph, all, drawn);
        body += table(all, listed, graph.names(), species);
    }
    return html_page("Families by random walk with restart", body);
}

}  // namespace chromawalk::io
