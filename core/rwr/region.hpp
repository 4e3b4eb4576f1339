#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "chromawalk/core/rwr/bundles.hpp"
#include "chromawalk/core/rwr/lanes.hpp"

namespace chromawalk::rwr {

/// The nodes that a walk starts from: at least one, strictly ascending.
using Starts = std::vector<Node>;

/// A whole graph in the forms that walks need. All threads share it.
struct Network {
    explicit Network(const graph::Graph& whole)
        : graph(whole), plain(Inflow::of(whole)), bundled(bundle(plain)) {}

    [[nodiscard]] const Inflow& shortest() const { return bundled ? *bundled : plain; }

    const graph::Graph& graph;
    Inflow plain;
    std::optional<Inflow> bundled;
};

/// The part of a graph that a block of walks needs: the union of their neighbourhoods, with its nodes
/// numbered from 0 as places. A small union is copied out; a large one is the whole graph, masked.
class Region {
public:
    explicit Region(const Network& network);

    /// Lane i gets the nodes within `steps` arcs of `sets[i]`, or all nodes. There are at most lane_count
    /// sets.
    void select_neighbourhoods(std::span<const Starts> sets, std::optional<std::uint64_t> steps);

    [[nodiscard]] const Inflow& inflow() const { return is_whole_ ? network_.shortest() : part_; }
    [[nodiscard]] Node node_at(Node place) const { return is_whole_ ? place : members_[place]; }
    [[nodiscard]] Node place_of(Node node) const { return is_whole_ ? node : places_[node]; }

    /// For each place, the lanes whose neighbourhood holds it.
    [[nodiscard]] std::span<const LaneMask> masks() const { return is_whole_ ? lanes_of_ : part_masks_; }

private:
    void search(std::span<const Starts> sets, std::uint64_t steps);
    void extract(std::uint64_t most_arcs);

    const Network& network_;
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
