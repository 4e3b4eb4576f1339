#include "chromawalk/core/walk/arc_filter.hpp"

#include "chromawalk/core/huge_pages.hpp"

namespace chromawalk::walk {

ArcFilter::ArcFilter(const graph::Graph& graph, const Workers& workers)
    : bytes_(on_huge_pages<std::uint8_t>(graph.arcs())) {
    constexpr std::uint64_t rows_per_task = 1024;
    workers.for_each(divide_up(graph.owned().size(), rows_per_task), [&](std::size_t task, unsigned) {
        const Range sources = graph.owned().block(task, rows_per_task);
        std::vector<Node> buffer;
        for (auto source = static_cast<Node>(sources.begin); source < sources.end; ++source) {
            const Range arcs = graph.arcs_of(source);
            for (const Node target : graph.neighbours(source, buffer)) {
                const Probe place = probe(arcs, target);
                bytes_[place.byte - bytes_.data()] |= place.bits;
            }
        }
    });
}

}  // namespace chromawalk::walk
