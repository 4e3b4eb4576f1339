#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "chromawalk/core/graph/graph.hpp"

// Graphs made from graphs.
namespace chromawalk::graph {

/// A graph without direction: the one given, which must outlive this, or else an undirected copy of it.
class Undirected {
public:
    Undirected(const Graph& graph, const Workers& workers);

    [[nodiscard]] const Graph& operator*() const { return copy_ ? *copy_ : graph_; }

private:
    const Graph& graph_;
    std::optional<Graph> copy_;
};

/// Applied in the order of the members. Degrees are those of the graph as given. In a multigraph, each
/// typed edge is tested by its own type and weight.
struct Filter {
    std::vector<bool> nodes;  ///< Those that may stay; empty for all.
    std::optional<std::string> node_type;
    std::uint64_t min_degree = 0;
    std::optional<std::uint64_t> max_degree;
    double min_weight = 0;
    std::optional<double> max_weight;
    std::optional<std::string> edge_type;
    bool drop_loops = false;
    bool largest_component = false;
    bool drop_isolated = false;
    Combine combine = Combine::max;  ///< Weighs a pair anew that loses some of its typed edges.
};

[[nodiscard]] Graph filtered(const Graph& graph, const Filter& filter, const Workers& workers);

/// All nodes of `graph`, and some of its typed `edges`. A pair that keeps all of them keeps its weight.
[[nodiscard]] Graph with_only(const Graph& graph, const EdgeList& edges, const Workers& workers);

/// Merges the typed edges of each pair as if they were repeats.
[[nodiscard]] Graph without_parallel_edges(const Graph& graph, Combine combine, const Workers& workers);

enum class SetOperation : std::uint8_t { either, both, first_only, one_only };

/// Matches nodes and types by name, and keeps the nodes of both graphs. An edge that both have is merged by
/// `combine`; where only one graph has weights, the other's edges weigh 1. If either is a multigraph, so is
/// the result, and edges match by their type too, provided that both graphs have types.
[[nodiscard]] Graph combined(const Graph& first, const Graph& second, SetOperation operation, Combine combine,
                             const Workers& workers);

}  // namespace chromawalk::graph
