#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "chromawalk/core/graph/graph.hpp"

namespace chromawalk::graph {

/// The nodes in groups, such as their types or sides, numbered from 0.
struct NodeGroups {
    using Group = std::uint32_t;

    std::vector<Group> of_node;

    /// Empty, or for each group the others whose nodes may stand wherever its own do.
    std::vector<std::vector<Group>> substitutes;
};

/// The pairs of distinct nodes that could be edges of a graph: those between two groups that an edge joins,
/// or between their substitutes. Without direction, a pair and its reverse are one.
class PairSpace {
public:
    using Group = NodeGroups::Group;

    /// All pairs from one group to another, or within one. Without direction, source <= target.
    struct Block {
        Group source;
        Group target;
        std::uint64_t pairs;
        std::uint64_t edges;  ///< How many of them are edges.
    };

    /// All pairs.
    explicit PairSpace(const Graph& graph);
    PairSpace(const Graph& graph, NodeGroups groups);

    [[nodiscard]] std::uint64_t size() const { return size_; }

    /// The edges of the graph, loops aside. The space contains them all.
    [[nodiscard]] std::uint64_t edges() const { return edges_; }

    [[nodiscard]] bool contains(Edge pair) const { return block_of(pair).has_value(); }

    /// Ascending by source, then target.
    [[nodiscard]] std::span<const Block> blocks() const { return blocks_; }

    /// A place in blocks().
    [[nodiscard]] std::optional<std::size_t> block_of(Edge pair) const;

    [[nodiscard]] Group group_of(Node node) const { return group_of_[node]; }

    /// Ascending.
    [[nodiscard]] std::span<const Node> members(Group group) const { return members_[group]; }

private:
    [[nodiscard]] std::pair<Group, Group> key_of(Group source, Group target) const;
    [[nodiscard]] std::uint64_t count_pairs(Group source, Group target) const;

    bool directed_;
    std::uint64_t edges_;
    std::uint64_t size_ = 0;
    std::vector<Group> group_of_;
    std::vector<std::vector<Node>> members_;
    std::vector<Block> blocks_;
};

}  // namespace chromawalk::graph
