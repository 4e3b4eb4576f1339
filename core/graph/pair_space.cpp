#include "chromawalk/core/graph/pair_space.hpp"

#include <algorithm>
#include <cassert>
#include <map>

namespace chromawalk::graph {

PairSpace::PairSpace(const Graph& graph) : PairSpace(graph, {std::vector<Group>(graph.nodes()), {}}) {}

PairSpace::PairSpace(const Graph& graph, NodeGroups groups)
    : directed_(graph.directed()),
      edges_(graph.edges() - graph.loops()),
      group_of_(std::move(groups.of_node)) {
    assert(group_of_.size() == graph.nodes());
    for (Node node = 0; node < graph.nodes(); ++node) {
        if (group_of_[node] >= members_.size()) members_.resize(std::size_t{group_of_[node]} + 1);
        members_[group_of_[node]].push_back(node);
    }
    std::map<std::pair<Group, Group>, std::uint64_t> joined;
    graph.for_each_edge(graph.owned(), [&](Edge edge, Arc) {
        if (edge.source != edge.target) ++joined[key_of(group_of_[edge.source], group_of_[edge.target])];
    });

    groups.substitutes.resize(members_.size());
    for (Group group = 0; group < members_.size(); ++group) groups.substitutes[group].push_back(group);
    auto possible = joined;
    for (const auto& [key, edges] : joined) {
        for (const Group source : groups.substitutes[key.first]) {
            for (const Group target : groups.substitutes[key.second])
                possible.try_emplace(key_of(source, target), 0);
        }
    }
    for (const auto& [key, edges] : possible) {
        const std::uint64_t pairs = count_pairs(key.first, key.second);
        if (pairs > 0) blocks_.push_back({key.first, key.second, pairs, edges});
        size_ += pairs;
    }
}

std::pair<PairSpace::Group, PairSpace::Group> PairSpace::key_of(Group source, Group target) const {
    return directed_ || source <= target ? std::pair(source, target) : std::pair(target, source);
}

std::uint64_t PairSpace::count_pairs(Group source, Group target) const {
    const std::uint64_t sources = members_[source].size();
    if (source != target) return sources * members_[target].size();
    return sources * (sources - 1) / (directed_ ? 1 : 2);
}

std::optional<std::size_t> PairSpace::block_of(Edge pair) const {
    const auto key = key_of(group_of_[pair.source], group_of_[pair.target]);
    const auto key_of_block = [](const Block& block) { return std::pair(block.source, block.target); };
    const auto found = std::ranges::lower_bound(blocks_, key, {}, key_of_block);
    if (pair.source == pair.target || found == blocks_.end() || key_of_block(*found) != key)
        return std::nullopt;
    return found - blocks_.begin();
}

}  // namespace chromawalk::graph
