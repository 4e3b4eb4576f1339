#include "chromawalk/core/graph/reach.hpp"

#include <array>
#include <cassert>
#include <numeric>
#include <utility>

namespace chromawalk::graph {

std::vector<Reach> reach_of(ParallelSearch& search, Range sources) {
    assert(sources.size() <= ParallelSearch::width);
    std::vector<Reach> reach(sources.size());
    std::array<Node, ParallelSearch::width> nodes{};
    std::iota(nodes.begin(), nodes.end(), static_cast<Node>(sources.begin));
    std::array<std::uint32_t, ParallelSearch::width> found{};
    std::uint64_t level = 1;
    const auto end_level = [&] {
        for (std::size_t i = 0; i < sources.size(); ++i)
            reach[i].add(std::exchange(found[i], 0), static_cast<double>(level));
    };
    search.search(std::span(nodes).first(sources.size()), [&](std::uint64_t hops, std::uint64_t searches) {
        if (hops != level) end_level();
        level = hops;
        for (; searches != 0; searches &= searches - 1) ++found[bits::trailing_zeros(searches)];
    });
    end_level();
    return reach;
}

std::vector<Reach> reach_of(ShortestPaths& paths, Range sources) {
    std::vector<Reach> reach(sources.size());
    for (std::size_t i = 0; i < sources.size(); ++i) {
        paths.search(static_cast<Node>(sources.begin + i));
        for (const Node node : std::span(paths.order()).subspan(1)) reach[i].add(1, paths.distance(node));
    }
    return reach;
}

}  // namespace chromawalk::graph
