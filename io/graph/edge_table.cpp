#include "chromawalk/io/graph/edge_table.hpp"

#include <algorithm>

namespace chromawalk::io {

void add_edge_header(TableOutput& table, graph::Traits traits) {
    table << "source"
          << "target";
    if (traits.weighted) table << "weight";
    if (traits.typed) table << "type";
}

void add_edge(TableOutput& table, const graph::Graph& graph, const graph::EdgeList& edges,
              std::size_t index) {
    table << graph.names()[edges.ends[index].source] << graph.names()[edges.ends[index].target];
    if (graph.weighted()) table << edges.weights[index];
    if (graph.traits().typed) table << graph.labels()->edge_types[edges.types[index]];
}

std::uint64_t write_edge_list(const graph::Graph& graph, const std::string& path) {
    constexpr std::uint64_t rows_at_once = 1U << 12;
    TableOutput table(path);
    add_edge_header(table, graph.traits());
    table.end_row();
    std::vector<bool> seen(graph.nodes());
    for (std::uint64_t block = 0; block < divide_up(graph.nodes(), rows_at_once); ++block) {
        const graph::EdgeList edges = graph.typed_edge_list(graph.owned().block(block, rows_at_once));
        for (std::size_t index = 0; index < edges.size(); ++index) {
            seen[edges.ends[index].source] = seen[edges.ends[index].target] = true;
            add_edge(table, graph, edges, index);
            table.end_row();
        }
    }
    table.commit();
    return std::count(seen.begin(), seen.end(), false);
}

}  // namespace chromawalk::io
