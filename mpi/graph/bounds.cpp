#include "chromawalk/mpi/graph/bounds.hpp"

#include <algorithm>
#include <bit>
#include <functional>
#include <numeric>

#include "chromawalk/core/hash.hpp"

namespace chromawalk::mpi {
namespace {

/// Collective. `arcs_before(node)` is this rank's part of the arcs that leave lower nodes. All bounds are
/// bisected together, so there is one collective for each bit of a node.
template <class ArcsBefore>
std::vector<graph::Node> bisect_bounds(Cluster& cluster, graph::Node nodes, ArcsBefore arcs_before) {
    const Range load{0, cluster.sum(arcs_before(nodes)) + arcs_per_node * nodes};
    std::vector<graph::Node> bounds(cluster.size());
    std::vector<std::uint64_t> arcs(cluster.size());
    for (std::uint64_t step = std::bit_floor(nodes); step > 0; step /= 2) {
        const auto candidate = [&](unsigned rank) {
            return static_cast<graph::Node>(std::min<std::uint64_t>(bounds[rank] + step, nodes));
        };
        for (unsigned rank = 0; rank < cluster.size(); ++rank) arcs[rank] = arcs_before(candidate(rank));
        cluster.sum(arcs);
        for (unsigned rank = 0; rank < cluster.size(); ++rank) {
            if (arcs[rank] + arcs_per_node * candidate(rank) <= load.part(rank, cluster.size()).begin)
                bounds[rank] = candidate(rank);
        }
    }
    bounds.push_back(nodes);
    return bounds;
}

}  // namespace

unsigned owner_of(graph::Node node, std::span<const graph::Node> bounds) {
    return static_cast<unsigned>(std::ranges::upper_bound(bounds, node) - bounds.begin() - 1);
}

std::vector<graph::Node> even_bounds(const Cluster& cluster, graph::Node nodes) {
    std::vector<graph::Node> bounds(cluster.size() + 1);
    for (unsigned rank = 0; rank < cluster.size(); ++rank)
        bounds[rank + 1] = static_cast<graph::Node>(Range{0, nodes}.part(rank, cluster.size()).end);
    return bounds;
}

std::vector<graph::Node> bounds_by_degrees(Cluster& cluster, graph::Node nodes,
                                           std::span<const std::uint32_t> degrees) {
    const Range own = cluster.share({0, nodes});
    std::vector<std::uint64_t> before(degrees.size() + 1);
    std::inclusive_scan(degrees.begin(), degrees.end(), before.begin() + 1, std::plus(), std::uint64_t{0});
    return bisect_bounds(cluster, nodes, [&](std::uint64_t node) {
        return before[std::clamp(node, own.begin, own.end) - own.begin];
    });
}

std::vector<graph::Node> bounds_by_edges(Cluster& cluster, graph::Node nodes,
                                         std::span<const graph::EdgeList> lists, bool directed) {
    constexpr std::uint64_t most_samples = 1U << 16;
    std::uint64_t edges = 0;
    for (const graph::EdgeList& list : lists) edges += list.size();
    const std::uint64_t stride = edges / most_samples + 1;

    // One edge of each stride, at a random place, since files have periods of their own.
    std::vector<graph::Node> sources;
    std::uint64_t first = 0;
    std::uint64_t sample = 0;
    const auto sampled = [&] { return sample * stride + mix(sample) % stride; };
    for (const graph::EdgeList& list : lists) {
        for (; sampled() < first + list.size(); ++sample) {
            const graph::Edge edge = list.ends[sampled() - first];
            sources.push_back(edge.source);
            if (!directed) sources.push_back(edge.target);
        }
        first += list.size();
    }
    std::ranges::sort(sources);
    return bisect_bounds(cluster, nodes, [&](graph::Node node) {
        return stride * static_cast<std::uint64_t>(std::ranges::lower_bound(sources, node) - sources.begin());
    });
}

}  // namespace chromawalk::mpi
