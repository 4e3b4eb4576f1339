#include "chromawalk/core/rwr/inflow.hpp"

#include <algorithm>
#include <numeric>

namespace chromawalk::rwr {

Inflow Inflow::of(const graph::Graph& graph) {
    constexpr double least_weight = 1e-300;  // its inverse is finite
    Inflow inflow;
    inflow.offsets.resize(std::uint64_t{graph.nodes()} + 1);
    inflow.sources.resize(graph.arcs());
    inflow.weights.resize(graph.weighted() ? graph.arcs() : 0);

    std::vector<Node> buffer;
    for (Node source = 0; source < graph.nodes(); ++source) {
        for (const Node target : graph.neighbours(source, buffer)) ++inflow.offsets[target + 1];
    }
    std::partial_sum(inflow.offsets.begin(), inflow.offsets.end(), inflow.offsets.begin());

    std::vector<std::uint64_t> next = inflow.offsets;
    for (Node source = 0; source < graph.nodes(); ++source) {
        const Range arcs = graph.arcs_of(source);
        double largest = 0;
        for (graph::Arc arc = arcs.begin; arc < arcs.end; ++arc)
            largest = std::max(largest, graph.weight(arc));
        graph::Arc arc = arcs.begin;
        for (const Node target : graph.neighbours(source, buffer)) {
            const std::uint64_t place = next[target]++;
            inflow.sources[place] = source;
            if (graph.weighted())
                inflow.weights[place] = std::max(graph.weight(arc++) / largest, least_weight);
        }
    }
    return inflow;
}

}  // namespace chromawalk::rwr
