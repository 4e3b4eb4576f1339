#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "chromawalk/core/graph/components.hpp"
#include "chromawalk/core/rwr/bundles.hpp"
#include "chromawalk/core/rwr/lanes.hpp"
#include "chromawalk/core/rwr/walk_options.hpp"

namespace chromawalk::rwr {

/// The nodes that a walk starts from: at least one, strictly ascending.
using Starts = std::vector<Node>;

/// A whole graph in the forms that walks need. All threads share it.
struct Network {
    explicit Network(const graph::Graph& whole)
        : graph(whole), plain(Inflow::of(whole)), bundled(bundle(plain)) {
        if (!whole.directed()) component_of = graph::connected_components(whole).of_node;
    }

    [[nodiscard]] const Inflow& shortest() const { return bundled ? *bundled : plain; }

    const graph::Graph& graph;
    Inflow plain;
    std::optional<Inflow> bundled;
    std::vector<Node> component_of;  ///< Empty if the graph is directed.
};

/// The part of a graph that a block of walks needs: the union of their neighbourhoods, with its nodes
/// numbered from 0 as places. A small union is copied out; a large one is the whole graph, masked.
class Region {
public:
    Region(const Network& network, const WalkOptions& options);

    /// Lane i gets the nodes within reach of `sets[i]`. There are at most lane_count sets.
    void select_neighbourhoods(std::span<const Starts> sets);

    /// Whether all lanes always get the whole graph: walks may go anywhere, and can reach most of it.
    [[nodiscard]] bool is_fixed() const { return is_fixed_; }

    [[nodiscard]] bool holds(Node node) const { return lanes_of_[node] != 0; }
    [[nodiscard]] const Inflow& inflow() const { return is_whole_ ? network_.shortest() : part_; }
    [[nodiscard]] Node node_at(Node place) const { return is_whole_ ? place : members_[place]; }
    [[nodiscard]] Node place_of(Node node) const { return is_whole_ ? node : places_[node]; }

    /// For each place, the lanes whose neighbourhood holds it.
    [[nodiscard]] std::span<const LaneMask> masks() const { return is_whole_ ? lanes_of_ : part_masks_; }

private:
    /// Returns the number of arcs into the nodes that it found.
    std::uint64_t search(std::span<const Starts> sets);
    void extract(std::uint64_t most_arcs);

    const Network& network_;
    std::uint64_t reach_;
    bool is_fixed_ = false;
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
