#include "chromawalk/core/rwr/null_sets.hpp"

#include <algorithm>
#include <numeric>

#include "chromawalk/core/hash.hpp"

namespace chromawalk::rwr {

std::vector<Node> order_by_degree(const graph::Graph& graph) {
    std::vector<Node> nodes(graph.nodes());
    std::iota(nodes.begin(), nodes.end(), 0);
    std::ranges::stable_sort(nodes, {}, [&](Node node) { return graph.out_degree(node); });
    return nodes;
}

NullSets::NullSets(const graph::Graph& graph, std::span<const Node> by_degree, const Starts& set,
                   DegreeMatch match, std::uint64_t key)
    : size_(set.size()), degree_range_(match.range), key_(key) {
    const auto degree = [&](Node node) { return graph.out_degree(node); };
    const auto pool_around = [&](std::uint64_t lowest, std::uint64_t highest, std::uint64_t& range) {
        const auto within = [&](std::uint64_t width) {
            width = std::min<std::uint64_t>(width, graph.nodes());
            return std::span(
                std::ranges::lower_bound(by_degree, lowest - std::min(lowest, width), {}, degree),
                std::ranges::upper_bound(by_degree, highest + width, {}, degree));
        };
        const std::uint64_t needed = std::min(2 * size_, by_degree.size());
        const auto is_enough = [&](std::uint64_t width) { return within(width).size() >= needed; };
        if (!is_enough(range)) range = Range{range, graph.nodes()}.first_where(is_enough);
        return within(range);
    };
    pool_ = pool_around(degree(std::ranges::min(set, {}, degree)), degree(std::ranges::max(set, {}, degree)),
                        degree_range_);
    if (!match.by_member) return;
    member_pools_.reserve(set.size());
    for (const Node node : set) {
        std::uint64_t range = match.range;
        member_pools_.push_back(pool_around(degree(node), degree(node), range));
    }
}

void NullSets::draw(std::uint64_t replicate, Starts& set) const {
    const auto insert = [&](Node node) {
        const auto place = std::ranges::lower_bound(set, node);
        if (place != set.end() && *place == node) return false;
        set.insert(place, node);
        return true;
    };
    const std::uint64_t stream = mix(key_, replicate);
    set.clear();
    std::uint64_t draws = 0;
    for (const std::span<const Node> pool : member_pools_) {
        while (!insert(pool[scale(mix(stream, draws++), pool.size())])) continue;
    }
    if (!member_pools_.empty()) return;

    // Floyd's algorithm: one random number for each member.
    for (std::uint64_t last = pool_.size() - size_; last < pool_.size(); ++last) {
        if (!insert(pool_[scale(mix(stream, last), last + 1)])) insert(pool_[last]);
    }
}

}  // namespace chromawalk::rwr
