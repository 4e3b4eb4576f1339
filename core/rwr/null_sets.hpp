#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/rwr/region.hpp"

namespace chromawalk::rwr {

/// All nodes by ascending out-degree, then number.
[[nodiscard]] std::vector<Node> order_by_degree(const graph::Graph& graph);

/// What "of similar degree" means.
struct DegreeMatch {
    std::uint64_t range = 5;
    bool by_member = false;  ///< Within `range` of one member each; else of the lowest and the highest.
};

/// The random sets that stand in for one query set: of its size, from nodes of similar degree.
class NullSets {
public:
    /// `by_degree` must outlive this. A range is widened until it holds twice the set's size, or all nodes.
    NullSets(const graph::Graph& graph, std::span<const Node> by_degree, const Starts& set, DegreeMatch match,
             std::uint64_t key);

    /// The range around the set's lowest and highest degree, and the nodes within it.
    [[nodiscard]] std::uint64_t degree_range() const { return degree_range_; }
    [[nodiscard]] std::span<const Node> pool() const { return pool_; }

    /// Ascending, and a function of the key and `replicate` alone. Unless matched by member, it is uniform
    /// over the subsets of the pool.
    void draw(std::uint64_t replicate, Starts& set) const;

private:
    std::span<const Node> pool_;
    std::vector<std::span<const Node>> member_pools_;
    std::uint64_t size_;
    std::uint64_t degree_range_;
    std::uint64_t key_;
};

}  // namespace chromawalk::rwr
