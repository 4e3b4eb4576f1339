#include "chromawalk/io/graph/report.hpp"

#include <vector>

#include <nlohmann/json.hpp>

#include "chromawalk/io/html/page.hpp"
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
    return ratio(summary.edges - summary.loops,
                 summary.nodes * (summary.nodes - 1) / (summary.traits.directed ? 1 : 2));
}

std::string size_sentences(const Summary& summary) {
    std::string text =
        fmt::format("The graph is {} and has {} and {}, with {}. Its density is {:.3g}.",
                    summary.traits.directed ? "directed" : "undirected", counted(summary.nodes, "node"),
                    counted(summary.edges, "edge"), counted(summary.loops, "self-loop"), density(summary));
    if (const auto& range = summary.weight_range) {
        text += fmt::format(" Weights run from {:.6g} to {:.6g}.", range->first, range->second);
    }
    if (summary.node_types + summary.edge_types > 0) {
        text += fmt::format(" It has {} and {}.", counted(summary.node_types, "node type"),
                            counted(summary.edge_types, "edge type"));
    }
    return text;
}

std::string degree_sentences(const Summary& summary) {
    std::string text =
        fmt::format("The mean degree is {:.2f}, and there {} {}. The highest degrees are those of",
                    ratio(2 * summary.edges, summary.nodes), summary.isolated_nodes() == 1 ? "is" : "are",
                    counted(summary.isolated_nodes(), "isolated node"));
    for (const auto& [name, degree] : summary.hubs)
        text += fmt::format(" {} ({}),", name, show_count(degree));
    text.back() = '.';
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
    return {size_sentences(summary), degree_sentences(summary), component_sentences(summary),
            fmt::format("It has {} and {}. Transitivity is {:.4g}, and mean clustering is {:.4g}.",
                        counted(summary.triangles, "triangle"), counted(summary.triads, "triad"),
                        summary.transitivity(), summary.mean_clustering)};
}

}  // namespace

std::string report_as_text(const Summary& summary) {
    std::string text;
    for (const std::string& paragraph : paragraphs(summary)) text += paragraph + '\n';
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
                                      {"isolated_nodes", summary.isolated_nodes()},
                                      {"strong_components", summary.strong_components},
                                      {"triads", summary.triads},
                                      {"mean_clustering", summary.mean_clustering},
                                      {"node_types", summary.node_types},
                                      {"edge_types", summary.edge_types},
                                      {"structure_bytes", summary.structure_bytes}};
    return json.dump(2) + '\n';
}

std::string report_as_html(const Summary& summary, std::string_view title) {
    std::string body = "<dl class=\"row\">\n";
    for (const auto& [name, value] : {std::pair{"Nodes", summary.nodes},
                                      {"Edges", summary.edges},
                                      {"Components", summary.components},
                                      {"Highest degree", summary.max_degree()},
                                      {"Diameter", summary.diameter},
                                      {"Triangles", summary.triangles}}) {
        body += fmt::format("<div><dt>{}</dt><dd>{}</dd></div>\n", name, show_count(value));
    }
    body += "</dl>\n";
    for (const std::string& paragraph : paragraphs(summary))
        body += fmt::format("<p>{}</p>\n", escape_markup(paragraph));
    body += fmt::format(
        "<div class=\"row\">\n{}{}</div>\n", tally_plot(summary.degrees, "Degrees", "degree", "nodes"),
        tally_plot(summary.component_sizes, "Component sizes", "size in nodes", "components"));
    return html_page(title, body);
}

}  // namespace chromawalk::io
