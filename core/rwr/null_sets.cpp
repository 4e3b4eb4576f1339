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
                   std::uint64_t degree_range, std::uint64_t key)
    : size_(set.size()), degree_range_(degree_range), key_(key) {
    const auto degree = [&](Node node) { return graph.out_degree(node); };
    const std::uint64_t lowest = degree(std::ranges::min(set, {}, degree));
    const std::uint64_t highest = degree(std::ranges::max(set, {}, degree));
    const auto within = [&](std::uint64_t range) {
        range = std::min<std::uint64_t>(range, graph.nodes());
        return std::span(std::ranges::lower_bound(by_degree, lowest - std::min(lowest, range), {}, degree),
                         std::ranges::upper_bound(by_degree, highest + range, {}, degree));
    };
    const std::uint64_t needed = std::min(2 * size_, by_degree.size());
    const auto is_enough = [&](std::uint64_t range) { return within(range).size() >= needed; };
    if (!is_enough(degree_range)) degree_range_ = Range{degree_range, graph.nodes()}.first_where(is_enough);
    pool_ = within(degree_range_);
}

// Floyd's algorithm: one random number for each member.
void NullSets::draw(std::uint64_t replicate, Starts& set) const {
    const auto insert = [&](Node node) {
        const auto place = std::ranges::lower_bound(set, node);
        if (place != set.end() && *place == node) return false;
        set.insert(place, node);
        return true;
    };
    const std::uint64_t stream = mix(key_, replicate);
    set.clear();
    for (std::uint64_t last = pool_.size() - size_; last < pool_.size(); ++last) {
        if (!insert(pool_[scale(mix(stream, last), last + 1)])) insert(pool_[last]);
    }
}

}  // namespace chromawalk::rwr
