#include "chromawalk/core/overlap/walks.hpp"

#include <algorithm>
#include <unordered_map>

namespace chromawalk::overlap {
namespace {

/// The edge from `vertex` to another read, if neither of the two has a choice.
std::optional<Arc> forced_step(const OverlapGraph& graph, Vertex vertex, std::vector<Arc>& arcs) {
    graph.successors(vertex, arcs);
    if (arcs.size() != 1 || arcs.front().vertex == reverse(vertex)) return std::nullopt;
    const Arc step = arcs.front();
    graph.predecessors(step.vertex, arcs);
    return arcs.size() == 1 ? std::optional(step) : std::nullopt;
}

Unitig unitig_through(const OverlapGraph& graph, Vertex seed) {
    Unitig unitig;
    std::vector<Arc> arcs;
    Vertex first = seed;
    while (const std::optional<Arc> back = forced_step(graph, reverse(first), arcs)) {
        first = reverse(back->vertex);
        unitig.circular = first == seed;
        if (unitig.circular) break;
    }
    for (Vertex vertex = first;;) {
        const std::optional<Arc> step = forced_step(graph, vertex, arcs);
        unitig.steps.push_back({vertex, step ? graph.offset(vertex, step->edge) : graph.length(vertex)});
        unitig.length += unitig.steps.back().bases;
        if (!step || step->vertex == first) return unitig;
        vertex = step->vertex;
    }
}

std::vector<Overlap> links_between(const OverlapGraph& graph, const std::vector<Unitig>& unitigs) {
    const auto entrance = [&](Vertex unitig) {
        const std::vector<Unitig::Step>& steps = unitigs[read_of(unitig)].steps;
        return is_reverse(unitig) ? reverse(steps.back().vertex) : steps.front().vertex;
    };
    std::vector<Vertex> entered_by(graph.vertices());
    for (Vertex unitig = 0; unitig < 2 * unitigs.size(); ++unitig) entered_by[entrance(unitig)] = unitig;

    std::vector<Overlap> links;
    for (Vertex from = 0; from < 2 * unitigs.size(); ++from) {
        for (const auto [vertex, edge] : graph.sorted_successors(reverse(entrance(reverse(from))))) {
            const Vertex to = entered_by[vertex];
            if (!is_canonical(from, to)) continue;
            links.push_back(unitigs[read_of(from)].circular
                                ? Overlap{from, to}
                                : Overlap{from, to, graph.covered(edge), graph.covered(reverse(edge))});
        }
    }
    return links;
}

}  // namespace

std::optional<WalkFault> check_walk(const OverlapGraph& graph, std::span<const Vertex> walk, bool simple) {
    std::unordered_map<ReadId, Vertex> seen;
    for (std::size_t step = 0; step < walk.size(); ++step) {
        const Vertex vertex = walk[step];
        if (vertex >= graph.vertices()) return WalkFault{step, Fault::unknown_read};
        if (step > 0 && !graph.find(walk[step - 1], vertex)) return WalkFault{step, Fault::no_overlap};
        const auto [earlier, is_new] = seen.try_emplace(read_of(vertex), vertex);
        if (earlier->second != vertex) return WalkFault{step, Fault::both_orientations};
        if (simple && !is_new) return WalkFault{step, Fault::repeated_read};
    }
    return std::nullopt;
}

UnitigGraph find_unitigs(const OverlapGraph& graph) {
    UnitigGraph found;
    std::vector<bool> placed(graph.reads());
    for (ReadId read = 0; read < graph.reads(); ++read) {
        if (placed[read]) continue;
        found.unitigs.push_back(unitig_through(graph, oriented(read)));
        for (const Unitig::Step step : found.unitigs.back().steps) placed[read_of(step.vertex)] = true;
    }
    std::ranges::sort(found.unitigs, {}, [](const Unitig& unitig) {
        return std::pair(~unitig.length, unitig.steps.front().vertex);
    });
    found.links = links_between(graph, found.unitigs);
    return found;
}

std::vector<std::uint64_t> component_sizes(const OverlapGraph& graph) {
    std::vector<std::uint64_t> sizes;
    std::vector<bool> seen(graph.reads());
    std::vector<Arc> arcs;
    for (ReadId start = 0; start < graph.reads(); ++start) {
        if (seen[start]) continue;
        seen[start] = true;
        std::vector<ReadId> members{start};
        for (std::size_t i = 0; i < members.size(); ++i) {
            for (const bool backwards : {false, true}) {
                graph.successors(oriented(members[i], backwards), arcs);
                for (const Arc arc : arcs) {
                    if (!seen[read_of(arc.vertex)]) members.push_back(read_of(arc.vertex));
                    seen[read_of(arc.vertex)] = true;
                }
            }
        }
        sizes.push_back(members.size());
    }
    return sizes;
}

}  // namespace chromawalk::overlap
