#include "chromawalk/core/graph/non_edges.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/graph/spanning.hpp"
#include "chromawalk/core/hash.hpp"
#include "chromawalk/core/numbering.hpp"

namespace chromawalk::graph {
namespace {

using Block = PairSpace::Block;

std::uint64_t free_pairs(const Block& block) {
    return block.pairs - block.edges;
}

/// In proportion to the blocks' typed edges. What a full block cannot give, the others do.
std::vector<std::uint64_t> quotas_of(const Graph& graph, const PairSpace& space, std::uint64_t count) {
    const std::span<const Block> blocks = space.blocks();
    std::vector<std::uint64_t> edges(blocks.size());
    graph.for_each_edge(graph.owned(), [&](Edge edge, Arc arc) {
        if (const auto block = space.block_of(edge))
            edges[*block] += graph.multigraph() ? graph.typed_edges(arc).size() : 1;
    });
    std::vector<std::uint64_t> quotas(blocks.size());
    while (count > 0) {
        const auto weight = [&](std::size_t block) {
            return quotas[block] < free_pairs(blocks[block]) ? 1024 * edges[block] + 1 : 0;
        };
        std::uint64_t total = 0;
        for (std::size_t block = 0; block < blocks.size(); ++block) total += weight(block);
        const Range wanted{0, count};
        std::uint64_t before = 0;
        for (std::size_t block = 0; block < blocks.size(); ++block) {
            const std::uint64_t first = wanted.part(before, total).begin;
            before += weight(block);
            const std::uint64_t given =
                std::min(wanted.part(before, total).begin - first, free_pairs(blocks[block]) - quotas[block]);
            quotas[block] += given;
            count -= given;
        }
    }
    return quotas;
}

std::vector<Edge> sample_block(const Graph& graph, const PairSpace& space, const Block& block,
                               std::uint64_t count, std::uint64_t seed) {
    const std::span<const Node> sources = space.members(block.source);
    const std::span<const Node> targets = space.members(block.target);
    const auto pair_of = [&](Node source, Node target) {
        return graph.directed() || source < target ? Edge{source, target} : Edge{target, source};
    };
    const auto is_free = [&](Edge pair) {
        return pair.source != pair.target && !graph.has_arc(pair.source, pair.target);
    };
    std::vector<Edge> sample;
    if (count == 0) return sample;
    sample.reserve(count);
    if (free_pairs(block) - count < block.pairs / 4) {  // Most draws would be rejected.
        const bool meets_twice = !graph.directed() && block.source == block.target;
        std::vector<Edge> all;
        for (std::size_t first = 0; first < sources.size(); ++first) {
            for (const Node target : targets.subspan(meets_twice ? first : 0)) {
                if (const Edge pair = pair_of(sources[first], target); is_free(pair)) all.push_back(pair);
            }
        }
        const std::vector<std::uint64_t> order = shuffled(all.size(), seed);
        for (const std::uint64_t index : std::span(order).first(count)) sample.push_back(all[index]);
        return sample;
    }
    Numbering<std::uint64_t> seen;
    for (std::uint64_t draw = 0; sample.size() < count; draw += 2) {
        const Edge pair = pair_of(sources[scale(mix(draw, seed), sources.size())],
                                  targets[scale(mix(draw + 1, seed), targets.size())]);
        if (!is_free(pair)) continue;
        if (seen.insert(std::uint64_t{pair.source} * graph.nodes() + pair.target) == sample.size())
            sample.push_back(pair);
    }
    return sample;
}

}  // namespace

std::vector<Edge> sample_non_edges(const Graph& graph, const PairSpace& space, std::uint64_t count,
                                   std::uint64_t seed) {
    if (count > space.size() - space.edges()) {
        throw Error(
            "{} negative edges are wanted, but only {} pairs of nodes have no edge (lower --negatives)",
            count, space.size() - space.edges());
    }
    const std::span<const Block> blocks = space.blocks();
    if (blocks.size() == 1) return sample_block(graph, space, blocks.front(), count, seed);

    const std::vector<std::uint64_t> quotas = quotas_of(graph, space, count);
    const std::vector<std::uint64_t> places = shuffled(count, seed);
    std::vector<Edge> sample(count);
    auto place = places.begin();
    for (std::size_t block = 0; block < blocks.size(); ++block) {
        for (const Edge pair : sample_block(graph, space, blocks[block], quotas[block], mix(block, seed)))
            sample[*place++] = pair;
    }
    return sample;
}

}  // namespace chromawalk::graph
