#include "chromawalk/core/walk/generator.hpp"

#include <algorithm>

namespace chromawalk::walk {

Generator::Generator(const graph::Graph& graph, const Plan& plan, const Workers& workers)
    : law_(graph, plan, workers) {
    if (law_.kernel().tests_adjacency && graph.layout() == graph::Layout::arrays) filter_ = {graph, workers};
    const bool needs_trials = plan.p != 1 || plan.q != 1 || plan.max_neighbours < graph.nodes();
    kernel_ = needs_trials ? second_order_kernel(law_.kernel()) : first_order_kernel(graph.weighted());
}

void Generator::generate(Range walks, std::span<Node> rows) const {
    for (std::uint64_t index = 0; index < divide_up(walks.size(), lanes); ++index) {
        const Range group = walks.block(index, lanes);
        kernel_(law_, filter_, group,
                rows.subspan((group.begin - walks.begin) * length(), group.size() * length()));
    }
}

void Generator::generate(Range walks, std::span<Node> rows, const Workers& workers) const {
    const std::uint64_t per_task = std::clamp<std::uint64_t>(walks.size() / workers.count(), 1, lanes);
    workers.for_each(divide_up(walks.size(), per_task), [&](std::size_t task, unsigned) {
        generate(walks.block(task, per_task), rows.subspan(task * per_task * length()));
    });
}

}  // namespace chromawalk::walk
