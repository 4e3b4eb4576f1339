#include "chromawalk/io/graph/edge_block.hpp"

#include <algorithm>

#include "chromawalk/io/text/limits.hpp"

namespace chromawalk::io {

ParsedBlock parse_block(TextBlock block, const std::string& name, const EdgeSyntax& syntax,
                        const graph::Names& known) {
    recode(block, name);
    ParsedBlock parsed;
    graph::EdgeList& edges = parsed.edges;
    const std::size_t lines = std::ranges::count(block.text, '\n');
    edges.ends.reserve(lines);
    if (syntax.weighted) edges.weights.reserve(lines);

    // Names are looked up together afterwards. Until then, the ends of an edge point into `mentions`.
    std::vector<std::string_view> mentions;
    mentions.reserve(2 * lines);
    graph::Names types;
    Fields fields;
    for_each_line(block, name, [&](std::span<char> text, std::uint64_t line) {
        const std::optional<Link> link = line < syntax.first_line ? std::nullopt : syntax.parse(text, fields);
        if (!link) return;
        const auto source = static_cast<graph::Node>(mentions.size());
        if (!link->source.empty()) mentions.push_back(checked_name(link->source));
        if (link->remark == Remark::no_partner) ++parsed.links[static_cast<std::size_t>(link->remark)];
        const auto add = [&](std::string_view target) {
            if (target.empty()) return;
            ++parsed.links[static_cast<std::size_t>(link->remark)];
            mentions.push_back(checked_name(target));
            if (!adds_edge(link->remark)) return;
            edges.ends.push_back({source, static_cast<graph::Node>(mentions.size() - 1)});
            if (syntax.weighted) edges.weights.push_back(link->weight);
            if (syntax.type || syntax.oriented) edges.types.push_back(types.insert(checked_name(link->type)));
        };
        add(link->target);
        std::ranges::for_each(link->more_targets, add);
    });

    std::vector<graph::Node> nodes = known.find_all(mentions);
    graph::Names fresh;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        if (nodes[i] == graph::no_node) nodes[i] = known.size() + fresh.insert(mentions[i]);
    }
    for (graph::Edge& edge : edges.ends) edge = {nodes[edge.source], nodes[edge.target]};
    parsed.known_nodes = known.size();
    parsed.new_nodes = fresh.packed();
    parsed.types = types.packed();
    return parsed;
}

void ParsedBlock::renumber(std::span<const graph::Node> new_numbers,
                           std::span<const graph::Type> type_numbers) {
    const auto final = [&](graph::Node node) {
        return node < known_nodes ? node : new_numbers[node - known_nodes];
    };
    for (graph::Edge& edge : edges.ends) edge = {final(edge.source), final(edge.target)};
    for (graph::Type& type : edges.types) type = type_numbers[type];
}

}  // namespace chromawalk::io
