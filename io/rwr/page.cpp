#include "chromawalk/io/rwr/page.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <set>

#include <fmt/core.h>

#include "chromawalk/io/html/page.hpp"
#include "chromawalk/io/system/log.hpp"

namespace chromawalk::io {
namespace {

constexpr std::size_t most_drawn = 50;
constexpr std::size_t most_listed = 200;

constexpr std::string_view legend = R"(<style>
svg circle { fill-opacity: 1; fill: #c9d1d9; stroke: #8888; }
svg .significant { fill: #8cc2f2; }
svg .query { fill: #f5b04c; }
svg text { fill: #111; font-size: 11px; text-anchor: middle; pointer-events: none; }
h2 { overflow-wrap: anywhere; }
.ranked { max-height: 24rem; overflow: auto; }
table { border-collapse: collapse; width: 100%; font-size: .85rem; font-variant-numeric: tabular-nums; }
th { position: sticky; top: 0; background: Canvas; white-space: nowrap; }
th, td { padding: .15rem .5rem; text-align: left; border-bottom: 1px solid var(--rule); }
tr.query { background: #f5b04c44; }
</style>
<p>Numbers are ranks, and circles grow with the score. Query nodes are orange, and nodes with a q-value below
0.05 are blue. Each node is drawn with its three heaviest edges to the others.</p>
)";

using Point = std::complex<double>;
using Links = std::set<std::pair<std::size_t, std::size_t>>;

Links heaviest_links(const graph::Graph& graph, std::span<const rwr::Member> members) {
    constexpr std::size_t per_node = 3;
    Links links;
    for (std::size_t from = 0; from < members.size(); ++from) {
        std::set<std::pair<double, std::size_t>> by_weight;
        for (std::size_t to = 0; to < members.size(); ++to) {
            const auto arc = graph.find_arc(members[from].node, members[to].node);
            if (arc && to != from) by_weight.emplace(-graph.weight(*arc), to);
            if (by_weight.size() > per_node) by_weight.erase(std::prev(by_weight.end()));
        }
        for (const auto& link : by_weight) links.insert(std::minmax(from, link.second));
    }
    return links;
}

/// Fruchterman and Reingold's forces from a sunflower spiral on, with a pull that keeps loose parts near.
std::vector<Point> lay_out(std::size_t count, const Links& links) {
    constexpr int rounds = 200;
    std::vector<Point> points;
    for (double turn = 0; points.size() < count; ++turn) {
        points.push_back(std::polar(std::sqrt(turn), turn * 2 * std::numbers::pi / std::numbers::phi));
    }
    for (int round = rounds; round > 0; --round) {
        for (std::size_t moved = 0; moved < count; ++moved) {
            Point force = -0.6 * points[moved];
            for (std::size_t other = 0; other < count; ++other) {
                const Point away = points[moved] - points[other];
                force += away / (std::norm(away) * std::min(std::norm(away), 1.0) + 1e-6);
                if (links.contains(std::minmax(moved, other))) force -= 0.4 * away;
            }
            points[moved] += force / std::max(std::abs(force), 4.0) * (static_cast<double>(round) / rounds);
        }
    }
    return points;
}

std::string_view class_of(const rwr::Member& member) {
    if (member.is_query) return "query";
    return member.q_value < rwr::significance ? "significant" : "other";
}

std::string drawing(const graph::Graph& graph, std::span<const rwr::Member> members) {
    const Links links = heaviest_links(graph, members);
    std::vector<Point> points = lay_out(members.size(), links);
    double reach = 3;
    for (const Point point : points)
        reach = std::max({reach, std::abs(point.real()), std::abs(point.imag())});
    for (Point& point : points) point = {point.real() / reach * 430, point.imag() / reach * 200};

    std::string svg =
        R"(<svg viewBox="-460 -230 920 460" role="img" aria-label="The best nodes and their edges">)";
    for (const auto& [from, to] : links) {
        svg += fmt::format(R"(<line x1="{:.0f}" y1="{:.0f}" x2="{:.0f}" y2="{:.0f}"/>)", points[from].real(),
                           points[from].imag(), points[to].real(), points[to].imag());
    }
    for (std::size_t row = members.size(); row-- > 0;) {
        svg += fmt::format(
            R"(<circle class="{0}" cx="{1:.0f}" cy="{2:.0f}" r="{3:.1f}"><title>{4}</title></circle>)"
            R"(<text x="{1:.0f}" y="{2:.0f}" dy="4">{5}</text>)",
            class_of(members[row]), points[row].real(), points[row].imag(),
            8 + 14 * std::sqrt(members[row].max_norm_score), escape_markup(graph.names()[members[row].node]),
            row + 1);
    }
    return svg + "</svg>\n";
}

std::string table(std::span<const rwr::Member> members, const graph::Names& nodes,
                  const rwr::Species& species) {
    std::string html = fmt::format(
        "<div class=\"ranked\" tabindex=\"0\"><table>\n<tr><th>rank</th><th>node</th><th>score</th><th>node "
        "p</th><th>q</th>{}</tr>\n",
        species.names.empty() ? "" : "<th>species</th>");
    for (std::size_t row = 0; row < members.size(); ++row) {
        const rwr::Member& member = members[row];
        html += fmt::format(R"(<tr class="{}"><td>{}</td><td>{}</td>)", class_of(member), row + 1,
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
                             std::span<const rwr::Family> families, const rwr::Species& species) {
    std::string body(legend);
    for (std::uint32_t set = 0; set < families.size(); ++set) {
        const std::span<const rwr::Member> all = families[set];
        const auto drawn = all.first(std::min(all.size(), most_drawn));
        const auto listed = all.first(std::min(all.size(), most_listed));
        const auto is_significant = [](const rwr::Member& member) {
            return member.q_value < rwr::significance;
        };
        body += fmt::format(
            "<h2>{}</h2>\n<p>Query nodes: {}. Reached: {}. Significant: {}. Drawn: the best {}. "
            "Listed: the best {}.</p>\n",
            escape_markup(sets.names[set]), show_count(sets.members[set].size()), show_count(all.size()),
            show_count(std::ranges::count_if(all, is_significant)), drawn.size(), listed.size());
        body += drawing(graph, drawn) + table(listed, graph.names(), species);
    }
    return html_page("Families by random walk with restart", body);
}

}  // namespace chromawalk::io
