#include "chromawalk/core/walk/arc_sampler.hpp"

#include <algorithm>
#include <span>

#include "chromawalk/core/huge_pages.hpp"

namespace chromawalk::walk {

struct ArcSampler::Scratch {
    std::vector<Node> targets;
    std::vector<double> shares;
    std::vector<std::uint32_t> order;
};

ArcSampler::ArcSampler(const graph::Graph& graph, const Workers& workers) : graph_(graph) {
    constexpr std::uint64_t rows_per_task = 1024;
    if (!graph.weighted()) return;
    slots_ = on_huge_pages<AliasSlot>(graph.arcs());
    spreads_ = on_huge_pages<Spread>(graph.owned().size());
    workers.for_each(divide_up(graph.owned().size(), rows_per_task), [&](std::size_t task, unsigned) {
        const Range sources = graph.owned().block(task, rows_per_task);
        Scratch scratch;
        for (auto source = static_cast<Node>(sources.begin); source < sources.end; ++source) {
            tabulate(source, scratch);
        }
    });
}

void ArcSampler::tabulate(Node source, Scratch& scratch) {
    const Range arcs = graph_.arcs_of(source);
    if (arcs.empty()) return;
    const auto degree = static_cast<std::uint32_t>(arcs.size());
    const std::span<const Node> targets = graph_.neighbours(source, scratch.targets);
    const std::span<const double> weights = std::span(graph_.rows().weights).subspan(arcs.begin, degree);
    std::vector<double>& shares = scratch.shares;
    shares.resize(degree);

    Spread spread{std::ranges::max(weights), 0};
    for (std::uint32_t i = 0; i < degree; ++i) spread.breadth += shares[i] = weights[i] / spread.heaviest;
    spreads_[source - graph_.owned().begin] = spread;
    fill_alias_table(targets, shares, spread.breadth, std::span(slots_).subspan(arcs.begin, degree),
                     scratch.order);
}

}  // namespace chromawalk::walk
