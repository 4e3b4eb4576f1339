#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/graph/edges.hpp"
#include "chromawalk/core/learn/predict/targets.hpp"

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
    std::vector<graph::Node> nodes;  ///< Ascending.
    std::vector<ClassSet> of_nodes;  ///< For each of `nodes`.

    [[nodiscard]] Classes kind() const { return kind_of(of_nodes); }
    [[nodiscard]] std::vector<std::uint64_t> class_sizes() const;

    /// Places are those in `nodes`.
    [[nodiscard]] std::vector<graph::Node> nodes_at(std::span<const std::uint32_t> places) const;
    [[nodiscard]] Matrix truth(std::span<const std::uint32_t> places) const {
        return truth_of(of_nodes, places, classes.size());
    }
};

/// Tests `fraction` of each class, but leaves each a node to train on. A node with several labels counts for
/// its rarest. Throws if no node is left to test.
[[nodiscard]] LabelSplit split_labels(const NodeLabels& labels, double fraction, std::uint64_t seed);

}  // namespace chromawalk::learn
