#include "chromawalk/io/graph/report.hpp"

#include <algorithm>
#include <span>
#include <vector>

#include <nlohmann/json.hpp>

#include "chromawalk/io/html/bar_chart.hpp"
#include "chromawalk/io/html/page.hpp"
#include "chromawalk/io/html/parts.hpp"
#include "chromawalk/io/html/tally_plot.hpp"
#include "chromawalk/io/system/log.hpp"

namespace chromawalk::io {
namespace {

using graph::Summary;

std::string counted(std::uint64_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count == 0 ? "no" : show_count(count), noun, count == 1 ? "" : "s");
}

double ratio(std::uint64_t part, std::uint64_t whole) {
    return whole == 0 ? 0 : static_cast<double>(part) / static_cast<double>(whole);
}

double density(const Summary& summary) {
    return ratio(summary.pairs - summary.loop_pairs,
                 summary.nodes * (summary.nodes - 1) / (summary.traits.directed ? 1 : 2));
}

/// Such as "a, b and c", or "a, b and 7 more" if they are the first of 9.
std::string enumeration(std::vector<std::string> items, std::uint64_t total) {
    if (total > items.size()) items.push_back(fmt::format("{} more", show_count(total - items.size())));
    std::string text;
    for (std::size_t i = 0; i < items.size(); ++i)
        text.append(i == 0 ? "" : i + 1 < items.size() ? ", " : " and ").append(items[i]);
    return text;
}

std::string size_sentences(const Summary& summary) {
    std::string text =
        fmt::format("The graph is {} and has {} and {}, with {}. Its density is {:.3g}.",
                    summary.traits.directed ? "directed" : "undirected", counted(summary.nodes, "node"),
                    counted(summary.edges, "edge"), counted(summary.loops, "self-loop"), density(summary));
    if (const auto& range = summary.weight_range) {
        text += fmt::format(" Weights run from {:.6g} to {:.6g}.", range->first, range->second);
    }
    const std::size_t node_types = summary.node_types.counts.size();
    const std::size_t edge_types = summary.edge_types.counts.size();
    if (node_types + edge_types > 0) {
        text += fmt::format(" It has {} and {}.", counted(node_types, "node type"),
                            counted(edge_types, "edge type"));
    }
    if (summary.traits.multigraph && summary.pairs > 0) {
        text += fmt::format(
            " It is a multigraph whose edges join {} of nodes; density, degrees and triangles count each "
            "pair once.",
            counted(summary.pairs, "distinct pair"));
    }
    return text;
}

/// `noun` is what has the types, of which there must be some.
std::string type_sentences(const graph::TypeCounts& types, std::string_view noun) {
    constexpr std::size_t most_named = 8;
    const std::size_t total = types.counts.size();
    std::vector<std::string> named;
    named.reserve(most_named);
    for (const auto& [name, count] : std::span(types.counts).first(std::min(total, most_named)))
        named.push_back(fmt::format("{} ({})", name, counted(count, noun)));
    std::string text =
        fmt::format("The {} {} {}.", noun, total == 1 ? "type is" : "types are", enumeration(named, total));
    for (const auto& [count, what] :
         {std::pair{types.with_several, "several types"}, {types.untyped, "no type"}}) {
        if (count > 0)
            text += fmt::format(" {} {} {}.", counted(count, noun), count == 1 ? "has" : "have", what);
    }
    return text;
}

std::string singleton_sentence(const graph::Singletons& singletons, std::string_view kind) {
    return fmt::format("There {} {} {}{}{}.", singletons.count == 1 ? "is" : "are",
                       counted(singletons.count, "singleton"), kind, singletons.count == 0 ? "" : ": ",
                       enumeration(singletons.first_names, singletons.count));
}

std::string degree_sentences(const Summary& summary) {
    std::string text = fmt::format(
        "The mean degree is {:.2f}, and the median degree is {}. The highest degrees are those of",
        ratio(2 * summary.pairs, summary.nodes), summary.median_degree());
    for (const auto& [name, degree] : summary.hubs)
        text += fmt::format(" {} ({}),", name, show_count(degree));
    text.back() = '.';
    text += ' ' + singleton_sentence(summary.singletons,
                                     summary.singletons.count == 1 ? "(isolated node)" : "(isolated nodes)");
    if (summary.singletons_with_loops.count > 0)
        text += ' ' + singleton_sentence(summary.singletons_with_loops, "with self-loops only");
    return text;
}

std::string component_sentences(const Summary& summary) {
    std::string text = summary.components == 1
                           ? "All nodes are connected."
                           : fmt::format("There are {}; the largest has {} ({:.1f}%).",
                                         counted(summary.components, "component"),
                                         counted(summary.largest_component(), "node"),
                                         100 * ratio(summary.largest_component(), summary.nodes));
    text +=
        fmt::format(" The diameter is {}.", summary.diameter == 0 ? "0" : counted(summary.diameter, "hop"));
    if (!summary.traits.directed) return text;
    return text + fmt::format(" These figures and the triangles ignore direction; following it gives {}.",
                              counted(summary.strong_components, "strong component"));
}

std::vector<std::string> paragraphs(const Summary& summary) {
    if (summary.nodes == 0) return {"The graph is empty."};
    std::vector<std::string> all{
        size_sentences(summary), degree_sentences(summary), component_sentences(summary),
        fmt::format("It has {} and {}. Transitivity is {:.4g}, and mean clustering is {:.4g}.",
                    counted(summary.triangles, "triangle"), counted(summary.triads, "triad"),
                    summary.transitivity(), summary.mean_clustering)};
    if (!summary.node_types.counts.empty()) all.push_back(type_sentences(summary.node_types, "node"));
    if (!summary.edge_types.counts.empty()) all.push_back(type_sentences(summary.edge_types, "edge"));
    return all;
}

/// Built from the range at once, since each insertion would search all keys.
nlohmann::ordered_json type_object(const graph::TypeCounts& types) {
    return nlohmann::ordered_json::object_t(types.counts.begin(), types.counts.end());
}

std::string type_charts(const Summary& summary) {
    std::string charts;
    if (!summary.node_types.counts.empty()) charts += bar_chart(summary.node_types.counts, "Nodes by type");
    if (!summary.edge_types.counts.empty()) charts += bar_chart(summary.edge_types.counts, "Edges by type");
    return charts.empty() ? "" : figure_row(charts);
}

}  // namespace

std::string report_as_text(const Summary& summary) {
    std::string text;
    for (const std::string& line : paragraphs(summary)) text += line + '\n';
    return text;
}

std::string report_as_json(const Summary& summary) {
    const nlohmann::ordered_json json{{"nodes", summary.nodes},
                                      {"edges", summary.edges},
                                      {"self_loops", summary.loops},
                                      {"components", summary.components},
                                      {"largest_component", summary.largest_component()},
                                      {"max_degree", summary.max_degree()},
                                      {"triangles", summary.triangles},
                                      {"transitivity", summary.transitivity()},
                                      {"diameter", summary.diameter},
                                      {"directed", summary.traits.directed},
                                      {"weighted", summary.traits.weighted},
                                      {"density", density(summary)},
                                      {"isolated_nodes", summary.singletons.count},
                                      {"strong_components", summary.strong_components},
                                      {"triads", summary.triads},
                                      {"mean_clustering", summary.mean_clustering},
                                      {"node_types", type_object(summary.node_types)},
                                      {"edge_types", type_object(summary.edge_types)},
                                      {"structure_bytes", summary.structure_bytes},
                                      {"node_type_count", summary.node_types.counts.size()},
                                      {"edge_type_count", summary.edge_types.counts.size()},
                                      {"multigraph", summary.traits.multigraph},
                                      {"distinct_pairs", summary.pairs},
                                      {"median_degree", summary.median_degree()},
                                      {"singletons", summary.singletons.count},
                                      {"singletons_with_self_loops", summary.singletons_with_loops.count}};
    return json.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace) + '\n';
}

std::string report_as_html(const Summary& summary, std::string_view title) {
    std::string body = key_figures({{"Nodes", show_count(summary.nodes)},
                                    {"Edges", show_count(summary.edges)},
                                    {"Components", show_count(summary.components)},
                                    {"Singletons", show_count(summary.singletons.count)},
                                    {"Median degree", fmt::format("{}", summary.median_degree())},
                                    {"Highest degree", show_count(summary.max_degree())},
                                    {"Diameter", show_count(summary.diameter)},
                                    {"Triangles", show_count(summary.triangles)}});
    for (const std::string& text : paragraphs(summary)) body += paragraph(text);
    body += figure_row(tally_plot(summary.degrees, "Degrees", "degree", "nodes") +
                       tally_plot(summary.component_sizes, "Component sizes", "size in nodes", "components"));
    return html_page(title, body + type_charts(summary));
}

}  // namespace chromawalk::io
