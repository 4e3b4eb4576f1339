#pragma once

#include <cstdint>
#include <vector>

#include "chromawalk/core/graph/edges.hpp"
#include "chromawalk/core/learn/predict/network.hpp"

namespace chromawalk::learn {

/// The nodes that have a label, or several.
struct NodeLabels {
    struct Member {
        graph::Node node;
        std::uint32_t label;
    };

    /// `members` may come in any order, and more than once.
    [[nodiscard]] static NodeLabels of(graph::Names classes, std::vector<Member> members);

    graph::Names classes;
    std::vector<graph::Node> nodes;                    ///< Ascending.
    std::vector<std::vector<std::uint32_t>> of_nodes;  ///< For each of `nodes`: ascending, and not empty.

    [[nodiscard]] Classes kind() const;
    [[nodiscard]] std::vector<std::uint64_t> class_sizes() const;

    /// 0 or 1 for each of `nodes` and each class.
    [[nodiscard]] Matrix truth() const;
};

/// Places in NodeLabels::nodes, ascending.
struct LabelSplit {
    std::vector<std::uint32_t> train;
    std::vector<std::uint32_t> test;
};

/// Tests `fraction` of each class, but leaves each a node to train on. A node with several labels counts for
/// its rarest. Throws if no node is left to test.
[[nodiscard]] LabelSplit split_labels(const NodeLabels& labels, double fraction, std::uint64_t seed);

}  // namespace chromawalk::learn
