#include "chromawalk/core/learn/predict/pair_sampler.hpp"

#include <utility>

#include "chromawalk/core/error.hpp"

namespace chromawalk::learn {
namespace {

[[noreturn]] void refuse_full_space() {
    throw Error(
        "nearly all possible pairs of nodes are edges, so there are no negative examples (filter the graph, "
        "or see --possible-pairs)");
}

}  // namespace

NonEdgeSampler::NonEdgeSampler(const Graph& graph, const PairSpace& space, std::span<const Edge> edges,
                               Negatives law)
    : graph_(graph), space_(space), law_(law), of_block_(space.blocks().size()) {
    std::vector<std::uint64_t> taken(of_block_.size());
    graph.for_each_edge(graph.owned(), [&](Edge edge, graph::Arc) {
        if (const auto block = space.block_of(edge)) ++taken[*block];
    });
    std::vector<std::vector<Edge>> by_block(of_block_.size());
    for (Edge edge : edges) {
        const auto block = space.block_of(edge);
        if (!block || taken[*block] == space.blocks()[*block].pairs) continue;
        if (space.group_of(edge.source) != space.blocks()[*block].source) std::swap(edge.source, edge.target);
        by_block[*block].push_back(edge);
    }
    for (std::size_t block = 0; block < by_block.size(); ++block) {
        of_block_[block] = {positives_.size(), positives_.size() + by_block[block].size()};
        positives_.insert(positives_.end(), by_block[block].begin(), by_block[block].end());
    }
    if (positives_.empty()) refuse_full_space();
}

Edge NonEdgeSampler::draw_evenly(std::size_t block, Random& random) const {
    const auto draw_end = [&](PairSpace::Group group) {
        const std::span<const Node> members = space_.members(group);
        return members[random.below(members.size())];
    };
    return {draw_end(space_.blocks()[block].source), draw_end(space_.blocks()[block].target)};
}

Edge NonEdgeSampler::draw_by_degree(std::size_t block, Random& random) const {
    const bool ends_are_alike =
        !graph_.directed() && space_.blocks()[block].source == space_.blocks()[block].target;
    const auto draw_end = [&](Node Edge::*end) {
        const std::uint64_t bits = random.bits();
        if (ends_are_alike) end = bits % 2 == 0 ? &Edge::source : &Edge::target;
        return positives_[of_block_[block].begin + scale(bits, of_block_[block].size())].*end;
    };
    return {draw_end(&Edge::source), draw_end(&Edge::target)};
}

Edge NonEdgeSampler::draw(Edge positive, Random& random) const {
    // The ends of a block's positives may all be joined, as when it has only one. Then the draw is even.
    constexpr unsigned trials_by_degree = 200;
    constexpr unsigned most_trials = 100'000;
    const std::size_t block = *space_.block_of(positive);
    for (unsigned trial = 0; trial < most_trials; ++trial) {
        const Edge pair = law_ == Negatives::degree && trial < trials_by_degree
                              ? draw_by_degree(block, random)
                              : draw_evenly(block, random);
        if (pair.source != pair.target && !graph_.has_arc(pair.source, pair.target)) return pair;
    }
    refuse_full_space();
}

}  // namespace chromawalk::learn
