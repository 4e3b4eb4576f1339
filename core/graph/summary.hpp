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

/// Components, triads, triangles and the diameter ignore direction.
struct Summary {
    Traits traits;
    std::uint64_t nodes = 0;
    std::uint64_t edges = 0;
    std::uint64_t loops = 0;
    std::uint64_t structure_bytes = 0;
    std::uint64_t node_types = 0;
    std::uint64_t edge_types = 0;
    std::optional<std::pair<double, double>> weight_range;
    Tally degrees;
    std::vector<std::pair<std::string, std::uint64_t>> hubs;  ///< The few nodes of highest degree.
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
    [[nodiscard]] std::uint64_t isolated_nodes() const { return degrees.contains(0) ? degrees.at(0) : 0; }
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
