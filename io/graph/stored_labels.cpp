#include <algorithm>
#include <optional>
#include <span>
#include <utility>

#include "chromawalk/io/graph/stored_graph.hpp"

// The names and types of a stored graph.
namespace chromawalk::io {

std::string StoredGraph::read_text(std::string_view dataset, Range bytes) const {
    std::string text(bytes.size(), '\0');
    store_.read_bytes(dataset, bytes.begin, std::as_writable_bytes(std::span(text)));
    return text;
}

graph::Names StoredGraph::to_names(std::string packed, std::string_view dataset) const {
    std::optional<graph::Names> read = graph::Names::of_packed(std::move(packed));
    expect(read.has_value(), dataset);
    return std::move(*read);
}

graph::Names StoredGraph::read_names(std::string_view dataset) const {
    return to_names(read_text(dataset, {0, store_.dataset(dataset).bytes()}), dataset);
}

Range StoredGraph::name_bytes() const {
    return {0, store_.dataset(graph_dataset::node_names).bytes()};
}

std::string StoredGraph::read_node_names(Range bytes) const {
    constexpr std::uint64_t step_bytes = 4096;
    const std::uint64_t size = name_bytes().end;
    const auto next_start = [&](std::uint64_t from) {
        if (from == 0) return from;
        for (std::uint64_t at = from - 1;; at += step_bytes) {
            expect(at < size, graph_dataset::node_names);
            const std::string text =
                read_text(graph_dataset::node_names, Range{at, size}.block(0, step_bytes));
            if (const std::size_t end = text.find('\0'); end != std::string::npos) return at + end + 1;
        }
    };
    return read_text(graph_dataset::node_names, {next_start(bytes.begin), next_start(bytes.end)});
}

graph::Names StoredGraph::to_node_names(std::string packed) const {
    return to_names(std::move(packed), graph_dataset::node_names);
}

void StoredGraph::expect_node_names(std::uint64_t count) const {
    expect(count == nodes_, graph_dataset::node_names);
}

graph::Names StoredGraph::read_edge_types() const {
    return traits_.typed ? read_names(graph_dataset::arc_type_names) : graph::Names();
}

void StoredGraph::read_node_types(Range nodes, graph::Labels& labels) const {
    if (!store_.has(graph_dataset::node_types)) return;
    expect(store_.dataset(graph_dataset::node_types).bytes() == sizeof(graph::Type) * nodes_,
           graph_dataset::node_types);
    labels.node_types = read_names(graph_dataset::node_type_names);
    labels.type_of_node = store_.read<graph::Type>(graph_dataset::node_types, stored_part(nodes));
    const auto is_named = [&](graph::Type type) { return type < labels.node_types.size(); };
    expect(std::ranges::all_of(labels.type_of_node, is_named), graph_dataset::node_types);
}

}  // namespace chromawalk::io
