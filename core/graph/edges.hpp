#pragma once

#include <compare>
#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/graph/names.hpp"
#include "chromawalk/core/range.hpp"
#include "chromawalk/core/workers.hpp"

namespace chromawalk::graph {

using Node = std::uint32_t;
using Type = std::uint32_t;

inline constexpr Node no_node = Names::absent;
inline constexpr Type no_type = Names::absent;

struct Edge {
    Node source;
    Node target;

    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the generated comparison.
    friend auto operator<=>(const Edge&, const Edge&) = default;
};

/// What a graph's edges are like.
struct Traits {
    bool directed = false;
    bool weighted = false;
    bool typed = false;
    bool multigraph = false;  ///< A pair of nodes keeps an edge of each type. It takes `typed`.
};

/// Edges in any order, repeats allowed. `weights` and `types` are empty unless the traits call for them.
struct EdgeList {
    std::vector<Edge> ends;
    std::vector<double> weights;
    std::vector<Type> types;

    [[nodiscard]] std::size_t size() const { return ends.size(); }
    [[nodiscard]] double weight(std::size_t index) const { return weights.empty() ? 1 : weights[index]; }

    void append(const EdgeList& other, std::size_t index) {
        ends.push_back(other.ends[index]);
        if (!other.weights.empty()) weights.push_back(other.weights[index]);
        if (!other.types.empty()) types.push_back(other.types[index]);
    }

    /// The edges whose index passes `keep`.
    template <class Keep>
    [[nodiscard]] EdgeList where(Keep keep) const {
        EdgeList kept;
        for (std::size_t index = 0; index < size(); ++index) {
            if (keep(index)) kept.append(*this, index);
        }
        return kept;
    }
};

/// The typed edges behind the arcs of a multigraph. Each arc has one or more, with strictly ascending types.
struct TypedArcs {
    std::vector<std::uint64_t> ends;  ///< For each arc, where its entries end and those of the next begin.
    std::vector<Type> types;
    std::vector<double> weights;

    /// The entries of a range of arcs.
    [[nodiscard]] Range of(Range arcs) const {
        return {arcs.begin == 0 ? 0 : ends[arcs.begin - 1], arcs.end == 0 ? 0 : ends[arcs.end - 1]};
    }
};

/// The arcs that leave the nodes `owned`, as compressed sparse rows with strictly ascending targets.
/// An undirected edge is an arc each way, and a loop is one arc.
struct Adjacency {
    Traits traits;
    Range owned;
    std::vector<std::uint64_t> offsets;
    std::vector<Node> targets;
    std::vector<double> weights;
    std::vector<Type> types;
    TypedArcs typed{};  ///< Empty unless it is a multigraph.

    /// The edges that a multigraph would have kept besides. Over shards, it sums to the count of the whole.
    std::uint64_t dropped_typed_edges = 0;
};

/// What becomes of the weights of a repeated edge. It always keeps the type of its heaviest copy.
enum class Combine : std::uint8_t { max, sum, mean };

/// The result does not depend on the order of the edges. Those that leave no owned node are passed over.
/// The arcs are the same for a multigraph as for any other. To drop an edge of the type `untyped` is no loss.
[[nodiscard]] Adjacency make_adjacency(std::vector<EdgeList> lists, Traits traits, Range owned,
                                       Combine combine, const Workers& workers, Type untyped = no_type);

/// Turns typed `rows` into those of a multigraph, with one typed edge for each arc.
void promote_to_multigraph(Adjacency& rows);

/// Cuts the nodes into `parts` ranges of about equal arcs plus nodes. Returns the `parts` + 1 bounds.
[[nodiscard]] std::vector<Node> balanced_bounds(std::span<const std::uint64_t> degrees, unsigned parts);

}  // namespace chromawalk::graph
