#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "chromawalk/core/graph/graph.hpp"
#include "chromawalk/io/store/store_reader.hpp"

// The layout is described in docs/graphs.md.
namespace chromawalk::io {

inline constexpr Format graph_format{"chromawalk-graph", 1};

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
}  // namespace graph_dataset

/// A stored graph, of which any range of nodes can be read alone. The caller verifies the checksums.
class StoredGraph {
public:
    explicit StoredGraph(const std::string& path);

    [[nodiscard]] const StoreReader& store() const { return store_; }
    [[nodiscard]] graph::Traits traits() const { return traits_; }
    [[nodiscard]] const std::vector<std::uint64_t>& degrees() const { return degrees_; }
    [[nodiscard]] graph::Labels read_labels() const;

    /// Nodes past the stored ones have no arcs.
    [[nodiscard]] graph::Adjacency read_rows(Range owned, bool with_weights, const Workers& workers) const;

private:
    void expect(bool holds, std::string_view dataset) const;
    [[nodiscard]] graph::Names read_names(std::string_view dataset) const;
    void decode(Range sources, std::uint64_t first_arc, std::span<graph::Node> targets) const;

    StoreReader store_;
    graph::Traits traits_;
    std::vector<std::uint64_t> degrees_;
    bits::EliasFanoShape shape_{0, 0};
};

}  // namespace chromawalk::io
