#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "chromawalk/core/graph/graph.hpp"
#include "chromawalk/io/store/store_reader.hpp"

// The layout is described in docs/graphs.md.
namespace chromawalk::io {

inline constexpr Format graph_format{"chromawalk-graph", 2};

/// Version 2 is for multigraphs alone, of which a reader of version 1 would silently see one type for each
/// pair.
[[nodiscard]] constexpr Format format_for(graph::Traits traits) {
    return {graph_format.name, traits.multigraph ? 2U : 1U};
}

namespace graph_dataset {
inline constexpr std::string_view node_names = "nodes/names";
inline constexpr std::string_view degrees = "nodes/degrees";
inline constexpr std::string_view node_types = "nodes/types";
inline constexpr std::string_view node_type_names = "nodes/type_names";
inline constexpr std::string_view marks = "arcs/marks";
inline constexpr std::string_view lows = "arcs/lows";
inline constexpr std::string_view weights = "arcs/weights";
inline constexpr std::string_view arc_types = "arcs/types";
inline constexpr std::string_view arc_type_names = "arcs/type_names";
inline constexpr std::string_view typed_ends = "typed_arcs/ends";
inline constexpr std::string_view typed_types = "typed_arcs/types";
inline constexpr std::string_view typed_weights = "typed_arcs/weights";
}  // namespace graph_dataset

/// A stored graph, of which any range of nodes can be read alone. The caller verifies the checksums.
class StoredGraph {
public:
    explicit StoredGraph(const std::string& path);

    [[nodiscard]] const StoreReader& store() const { return store_; }
    [[nodiscard]] graph::Traits traits() const { return traits_; }
    [[nodiscard]] graph::Node nodes() const { return nodes_; }
    [[nodiscard]] std::uint64_t arcs() const { return shape_.count; }
    [[nodiscard]] std::uint64_t typed_arcs() const { return typed_arcs_; }  ///< 0 unless it is a multigraph.

    /// The bytes of the nodes' names, and the names that start in some of them, packed.
    [[nodiscard]] Range name_bytes() const;
    [[nodiscard]] std::string read_node_names(Range bytes) const;

    // These two report the file as damaged if a name repeats, or if the names are not one for each node.
    [[nodiscard]] graph::Names to_node_names(std::string packed) const;
    void expect_node_names(std::uint64_t count) const;

    [[nodiscard]] graph::Names read_edge_types() const;

    // In the following, nodes past the stored ones have no types and no arcs.

    /// Sets `node_types`, and `type_of_node` for `nodes`.
    void read_node_types(Range nodes, graph::Labels& labels) const;
    [[nodiscard]] std::vector<std::uint32_t> read_degrees(Range nodes) const;
    [[nodiscard]] std::uint64_t count_arcs(Range nodes) const;

    /// `first_arc` is the number of arcs that leave the nodes before `owned`.
    [[nodiscard]] graph::Adjacency read_rows(Range owned, std::uint64_t first_arc, bool with_weights,
                                             const Workers& workers) const;

private:
    void expect(bool holds, std::string_view dataset) const;
    [[nodiscard]] Range stored_part(Range nodes) const;
    [[nodiscard]] std::string read_text(std::string_view dataset, Range bytes) const;
    [[nodiscard]] graph::Names to_names(std::string packed, std::string_view dataset) const;
    [[nodiscard]] graph::Names read_names(std::string_view dataset) const;
    void decode(Range sources, std::uint64_t first_owned_arc, graph::Adjacency& rows) const;
    [[nodiscard]] std::vector<double> read_weights(std::string_view dataset, Range part) const;
    [[nodiscard]] std::vector<graph::Type> read_types(std::string_view dataset, Range part) const;
    [[nodiscard]] graph::TypedArcs read_typed_arcs(Range arcs, bool with_weights) const;

    StoreReader store_;
    graph::Traits traits_;
    graph::Node nodes_ = 0;
    std::uint64_t typed_arcs_ = 0;
    bits::EliasFanoShape shape_{0, 0};
};

}  // namespace chromawalk::io
