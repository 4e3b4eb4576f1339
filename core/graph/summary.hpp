#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "chromawalk/core/graph/components.hpp"
#include "chromawalk/core/graph/graph.hpp"

namespace chromawalk::graph {

/// How often each value occurs.
using Tally = std::map<std::uint64_t, std::uint64_t>;

using NamedCounts = std::vector<std::pair<std::string, std::uint64_t>>;

/// The types of the nodes, or those of the edges. What has several counts under each.
struct TypeCounts {
    NamedCounts counts;  ///< Those in use, by descending count and then by name.
    std::uint64_t untyped = 0;
    std::uint64_t with_several = 0;
};

/// Nodes without an edge to any other node.
struct Singletons {
    std::uint64_t count = 0;
    std::vector<std::string> first_names;
};

/// Components, triads, triangles and the diameter ignore direction. `edges`, `loops`, `edge_types` and
/// `weight_range` are of a multigraph's typed edges; all else takes each pair of nodes once.
struct Summary {
    Traits traits;
    std::uint64_t nodes = 0;
    std::uint64_t edges = 0;
    std::uint64_t loops = 0;
    std::uint64_t pairs = 0;  ///< Those with an edge, loops included.
    std::uint64_t loop_pairs = 0;
    std::uint64_t structure_bytes = 0;
    TypeCounts node_types;
    TypeCounts edge_types;
    std::optional<std::pair<double, double>> weight_range;
    Tally degrees;
    Singletons singletons;  ///< Without loops too: the isolated nodes.
    Singletons singletons_with_loops;
    NamedCounts hubs;  ///< The few nodes of highest degree.
    Tally component_sizes;
    std::uint64_t components = 0;
    std::uint64_t strong_components = 0;
    std::uint64_t triads = 0;
    std::uint64_t triangles = 0;
    double mean_clustering = 0;
    std::uint64_t diameter = 0;

    [[nodiscard]] std::uint64_t max_degree() const { return degrees.empty() ? 0 : degrees.rbegin()->first; }
    [[nodiscard]] std::uint64_t largest_component() const {
        return component_sizes.empty() ? 0 : component_sizes.rbegin()->first;
    }
    /// Of an even number of nodes, the mean of the middle two.
    [[nodiscard]] double median_degree() const;
    [[nodiscard]] double transitivity() const {
        return triads == 0 ? 0 : 3 * static_cast<double>(triangles) / static_cast<double>(triads);
    }
};

/// The ends of edges at each node: incoming and outgoing ones both count, and so a loop counts twice.
[[nodiscard]] std::vector<std::uint64_t> degrees(const Graph& graph);

/// Fills in what one pass over the graph tells: all up to the hubs.
[[nodiscard]] Summary begin_summary(const Graph& graph);

/// Fills in the figures of components, from the connected ones of `graph`.
void add_components(Summary& summary, const Graph& graph, const Components& connected);

/// Fills in the figures of triangles and clustering, from the `triangles` at each node.
void add_triangles(Summary& summary, const Graph& undirected, std::span<const std::uint64_t> triangles);

}  // namespace chromawalk::graph
