#include "chromawalk/core/rwr/region.hpp"

#include <algorithm>
#include <utility>

namespace chromawalk::rwr {

Region::Region(const Network& network, const WalkOptions& options)
    : network_(network),
      reach_(options.reach()),
      lanes_of_(network.graph.nodes()),
      arrived_(lanes_of_.size()),
      places_(lanes_of_.size()) {
    if (options.steps) return;
    Node hub = 0;
    for (Node node = 0; node < network.graph.nodes(); ++node) {
        if (network.graph.out_degree(node) > network.graph.out_degree(hub)) hub = node;
    }
    is_whole_ = is_fixed_ = search(std::vector<Starts>{{hub}}) > network.plain.sources.size() / 2;
    if (is_fixed_) std::ranges::fill(lanes_of_, LaneMask{0xff});
}

void Region::select_neighbourhoods(std::span<const Starts> sets) {
    if (is_fixed_) return;
    const std::uint64_t arcs = search(sets);
    is_whole_ = arcs > network_.shortest().sources.size() / 8 * 7;
    if (!is_whole_) extract(arcs);
}

// One breadth-first search serves all lanes.
std::uint64_t Region::search(std::span<const Starts> sets) {
    for (const Node node : members_) lanes_of_[node] = 0;
    members_.clear();
    std::vector<Node> reached;
    const auto reach = [&](Node node, LaneMask lanes) {
        const auto fresh = static_cast<LaneMask>(lanes & ~lanes_of_[node]);
        if (lanes_of_[node] == 0) members_.push_back(node);
        if (arrived_[node] == 0) reached.push_back(node);
        lanes_of_[node] |= fresh;
        arrived_[node] |= fresh;
    };
    for (std::size_t lane = 0; lane < sets.size(); ++lane) {
        for (const Node node : sets[lane]) reach(node, static_cast<LaneMask>(1U << lane));
    }

    std::vector<std::pair<Node, LaneMask>> frontier;
    std::vector<Node> buffer;
    const LaneMask* known = lanes_of_.data();
    for (std::uint64_t step = 0; !reached.empty(); ++step) {
        frontier.clear();
        for (const Node node : reached) frontier.emplace_back(node, std::exchange(arrived_[node], 0));
        reached.clear();
        if (step == reach_) break;
        for (const auto& [node, lanes] : frontier) {
            for (const Node next : network_.graph.neighbours(node, buffer)) {
                if ((lanes & ~known[next]) != 0) reach(next, lanes);
            }
        }
    }
    std::uint64_t arcs = 0;
    for (const Node node : members_) arcs += network_.plain.arcs_into(node).size();
    return arcs;
}

// Keeps the arcs whose ends share a lane.
void Region::extract(std::uint64_t most_arcs) {
    const Inflow& whole = network_.plain;
    const bool weighted = !whole.weights.empty();
    part_masks_.clear();
    for (const Node node : members_) {
        places_[node] = static_cast<Node>(part_masks_.size());
        part_masks_.push_back(lanes_of_[node]);
    }
    part_.offsets.resize(1);
    part_.sources.resize(most_arcs);
    part_.weights.resize(weighted ? most_arcs : 0);

    std::uint64_t kept = 0;
    for (const Node node : members_) {
        const Range arcs = whole.arcs_into(node);
        for (std::uint64_t arc = arcs.begin; arc < arcs.end; ++arc) {
            const Node source = whole.sources[arc];
            part_.sources[kept] = places_[source];
            if (weighted) part_.weights[kept] = whole.weights[arc];
            kept += (lanes_of_[source] & lanes_of_[node]) != 0 ? 1 : 0;
        }
        part_.offsets.push_back(std::uint64_t{kept});
    }
}

}  // namespace chromawalk::rwr
