#include "chromawalk/io/graph/strands.hpp"

#include <array>
#include <string>
#include <utility>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/overlap/hit.hpp"

namespace chromawalk::io {
namespace {

graph::EdgeList arcs_of_links(const graph::EdgeList& links, const graph::Names& types) {
    graph::EdgeList arcs;
    for (std::size_t index = 0; index < links.size(); ++index) {
        const std::string_view strands = types[links.types[index]];
        const graph::Node from = overlap::oriented(links.ends[index].source, strands[0] == '-');
        const graph::Node to = overlap::oriented(links.ends[index].target, strands[1] == '-');
        arcs.ends.push_back({from, to});
        if (from != overlap::reverse(to)) arcs.ends.push_back({overlap::reverse(to), overlap::reverse(from)});
        if (!links.weights.empty()) arcs.weights.resize(arcs.size(), links.weights[index]);
    }
    return arcs;
}

}  // namespace

std::string_view strands_type(bool source_reverse, bool target_reverse) {
    static constexpr std::array<std::string_view, 4> types{"++", "+-", "-+", "--"};
    return types[(source_reverse ? 2 : 0) + (target_reverse ? 1 : 0)];
}

Link dovetail_link(const PafRecord& hit) {
    const overlap::Hit pair{0,
                            overlap::oriented(1, hit.opposite),
                            {hit.query.begin, hit.query.end},
                            {hit.target.begin, hit.target.end}};
    const auto [kind, joint] = overlap::classify(pair, hit.query.length, hit.target.length, {});
    if (kind != overlap::HitKind::dovetail) return {hit.query.name, hit.target.name, 0, {}};

    // Read from the other strand if need be, so that the query is mentioned first, as without strands.
    const bool query_leads = overlap::read_of(joint.from) == pair.query;
    const overlap::Vertex from = query_leads ? joint.from : overlap::reverse(joint.to);
    const overlap::Vertex to = query_leads ? joint.to : overlap::reverse(joint.from);
    return {hit.query.name, hit.target.name, static_cast<double>(hit.matches),
            strands_type(overlap::is_reverse(from), overlap::is_reverse(to))};
}

void split_links(graph::Node reads, const graph::Names& types, std::span<graph::EdgeList> lists) {
    if (reads > graph::no_node / 2) throw Error("an oriented graph must have fewer than 2^31 reads");
    for (graph::EdgeList& list : lists) list = arcs_of_links(list, types);
}

void split_reads(graph::Labels& labels) {
    graph::Labels split{{}, {}, std::move(labels.node_types), {}};
    for (graph::Node read = 0; read < labels.nodes.size(); ++read) {
        for (const char strand : {'+', '-'}) split.nodes.insert(std::string(labels.nodes[read]) + strand);
    }
    for (const graph::Type type : labels.type_of_node)
        split.type_of_node.insert(split.type_of_node.end(), 2, type);
    labels = std::move(split);
}

}  // namespace chromawalk::io
