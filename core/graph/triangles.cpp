#include "chromawalk/core/graph/triangles.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <utility>

namespace chromawalk::graph {

DegreeOrder::DegreeOrder(const Graph& graph) {
    std::vector<Node> degree(graph.nodes());
    for (Node node = 0; node < graph.nodes(); ++node)
        degree[node] = static_cast<Node>(graph.out_degree(node));
    above_.reserve(graph.edges());
    std::vector<Node> buffer;
    for (Node node = 0; node < graph.nodes(); ++node) {
        for (const Node other : graph.neighbours(node, buffer)) {
            if (std::pair(degree[node], node) < std::pair(degree[other], other)) above_.push_back(other);
        }
        offsets_.push_back(above_.size());
    }
}

TriangleCounter::TriangleCounter(const DegreeOrder& order, std::span<std::uint64_t> counts, Node direct_nodes)
    : order_(order),
      counts_(counts),
      pending_(std::min<std::size_t>(counts.size(), direct_nodes)),
      marks_(pending_.size()) {}

// The low bit of a mark says that its node neighbours `node`; the rest then counts the triangles of the two.
// In other marks it counts too, which is cheaper than a test, and is never read.
template <class SlotOf>
void TriangleCounter::count_with(Node node, SlotOf slot_of) {
    const std::span<const Node> corners = order_.above(node);
    std::uint32_t* marks = marks_.data();
    for (const Node corner : corners) marks[slot_of(corner)] = 1;
    std::uint64_t total = 0;
    for (const Node second : corners) {
        std::uint32_t found = 0;
#pragma GCC unroll 4
        for (const Node third : order_.above(second)) found += (marks[slot_of(third)] += 2) & 1;
        marks[slot_of(second)] += 2 * found;
        total += found;
    }
    add(node, total);
    for (const Node corner : corners) add(corner, std::exchange(marks[slot_of(corner)], 0) / 2);
}

// Any other node gets a free slot, whose mark is even. The table is sparse, so that few probes go on.
void TriangleCounter::count_hashed(Node node) {
    const std::size_t slots = std::bit_ceil(32 * order_.above(node).size());
    keys_.assign(slots, no_node);
    if (marks_.size() < slots) marks_.resize(slots);
    const auto slot_of = [keys = keys_.data(), mask = slots - 1](Node key) {
        std::size_t slot = (key * std::uint64_t{0x9e3779b97f4a7c15} >> 32) & mask;
        // Until the slot has this key or no_node. One branch for both is easy to predict.
        while (std::min(keys[slot] ^ key, ~keys[slot]) != 0) slot = (slot + 1) & mask;
        return slot;
    };
    for (const Node corner : order_.above(node)) keys_[slot_of(corner)] = corner;
    count_with(node, slot_of);
}

void TriangleCounter::count_from(Node node) {
    if (order_.above(node).size() < 2) return;
    if (counts_.size() > pending_.size()) return count_hashed(node);
    count_with(node, [](Node key) { return key; });
}

void TriangleCounter::add(Node node, std::uint64_t triangles) {
    if (node < pending_.size()) {
        pending_[node] += triangles;
    } else if (triangles > 0) {
        std::atomic_ref(counts_[node]).fetch_add(triangles, std::memory_order_relaxed);
    }
}

void TriangleCounter::flush() {
    for (std::size_t node = 0; node < pending_.size(); ++node) {
        std::atomic_ref(counts_[node]).fetch_add(std::exchange(pending_[node], 0), std::memory_order_relaxed);
    }
}

std::uint64_t triads_at(const Graph& graph, Node node) {
    const std::uint64_t others = graph.out_degree(node) - (graph.has_arc(node, node) ? 1 : 0);
    return others * (others - 1) / 2;
}

std::vector<double> clustering(const Graph& undirected, std::span<const std::uint64_t> triangles) {
    std::vector<double> shares(undirected.nodes());
    for (Node node = 0; node < undirected.nodes(); ++node) {
        if (triangles[node] == 0) continue;
        shares[node] =
            static_cast<double>(triangles[node]) / static_cast<double>(triads_at(undirected, node));
    }
    return shares;
}

}  // namespace chromawalk::graph
