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

/// Applied in the order of the members. Degrees are those of the graph as given.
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
};

[[nodiscard]] Graph filtered(const Graph& graph, const Filter& filter, const Workers& workers);

enum class SetOperation : std::uint8_t { either, both, first_only, one_only };

/// Matches nodes and types by name, and keeps the nodes of both graphs. An edge that both have is merged by
/// `combine`; where only one graph has weights, the other's edges weigh 1.
[[nodiscard]] Graph combined(const Graph& first, const Graph& second, SetOperation operation, Combine combine,
                             const Workers& workers);

}  // namespace chromawalk::graph
