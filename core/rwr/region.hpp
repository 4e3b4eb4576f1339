#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "chromawalk/core/rwr/inflow.hpp"
#include "chromawalk/core/rwr/lanes.hpp"

namespace chromawalk::rwr {

/// The nodes that a walk starts from: at least one, strictly ascending.
using Starts = std::vector<Node>;

/// The part of a graph that a block of walks needs: the union of their neighbourhoods, with its nodes
/// numbered from 0 as places. A small union is copied out; a large one is the whole graph, masked.
class Region {
public:
    Region(const graph::Graph& graph, const Inflow& whole);

    /// Lane i gets the nodes within `steps` arcs of `sets[i]`, or all nodes. There are at most lane_count
    /// sets.
    void surround(std::span<const Starts> sets, std::optional<std::uint64_t> steps);

    [[nodiscard]] const Inflow& inflow() const { return is_whole_ ? whole_ : part_; }
    [[nodiscard]] Node node_at(Node place) const { return is_whole_ ? place : members_[place]; }
    [[nodiscard]] Node place_of(Node node) const { return is_whole_ ? node : places_[node]; }

    /// For each place, the lanes whose neighbourhood holds it.
    [[nodiscard]] std::span<const LaneMask> masks() const { return is_whole_ ? lanes_of_ : part_masks_; }

private:
    void search(std::span<const Starts> sets, std::uint64_t steps);
    void extract(std::uint64_t most_arcs);

    const graph::Graph& graph_;
    const Inflow& whole_;
    bool is_whole_ = false;
    std::vector<Node> members_;
    Inflow part_;
    std::vector<LaneMask> part_masks_;

    // By node.
    std::vector<LaneMask> lanes_of_;
    std::vector<LaneMask> arrived_;  // in the current step of a search
    std::vector<Node> places_;
};

}  // namespace chromawalk::rwr
