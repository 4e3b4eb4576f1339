#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/annotation/label_set.hpp"
#include "chromawalk/core/range.hpp"

namespace chromawalk::annotation {

/// A tree over labels, before relaxation. Node i is label i if i < label_count(); later nodes join earlier
/// ones, and the last is the root.
class Linkage {
public:
    using Node = std::uint32_t;

    /// No builder comes near this; it bounds the recursion over a stored tree.
    static constexpr std::size_t max_depth = 1000;

    explicit Linkage(Label labels) : labels_(labels) {}

    /// Reads what to_numbers() wrote.
    Linkage(Label labels, std::span<const std::uint32_t> numbers);

    /// Neighbouring labels under nodes of `arity` children each, as balanced as can be.
    [[nodiscard]] static Linkage split(Label labels, std::uint32_t arity);

    /// Adds a parent for two or more nodes that have none.
    Node join(std::span<const Node> children);

    [[nodiscard]] Label label_count() const { return labels_; }
    [[nodiscard]] Node root() const { return labels_ + static_cast<Node>(bounds_.size() - 1) - 1; }
    [[nodiscard]] bool is_leaf(Node node) const { return node < labels_; }
    [[nodiscard]] std::span<const Node> children(Node node) const;

    /// The labels below `node`, from left to right.
    [[nodiscard]] std::vector<Label> leaves(Node node) const;

    /// The highest nodes that have at most `most` >= 1 leaves, from left to right.
    [[nodiscard]] std::vector<Node> cut(std::uint32_t most) const;

    /// For each inner node: its arity, then its children.
    [[nodiscard]] std::vector<std::uint32_t> to_numbers() const;

private:
    template <class Stop>
    [[nodiscard]] std::vector<Node> frontier(Node top, Stop stop) const;
    Node join_evenly(Range labels, std::uint32_t arity);

    Label labels_;
    std::vector<Node> children_;
    std::vector<std::size_t> bounds_{0};
};

}  // namespace chromawalk::annotation
