#pragma once

#include <cstdint>
#include <span>

#include "chromawalk/core/walk/kernels.hpp"

namespace chromawalk::walk {

/// The walks of a plan on a whole graph. None is stored: any range of them is made on demand, in any order,
/// by any number of threads at once.
class Generator {
public:
    /// `graph` must outlive the generator.
    Generator(const graph::Graph& graph, const Plan& plan, const Workers& workers = Workers());

    [[nodiscard]] std::uint64_t walks() const { return law_.plan().walks(law_.graph().nodes()); }
    [[nodiscard]] unsigned length() const { return law_.plan().length; }

    /// Fills a row of length() nodes for each of `walks`, with no_node after a dead end. Walks advance in
    /// step to overlap their cache misses, so ask for a hundred or more at a time.
    void generate(Range walks, std::span<Node> rows) const;
    void generate(Range walks, std::span<Node> rows, const Workers& workers) const;

private:
    Law law_;
    ArcFilter filter_;
    GroupKernel kernel_;
};

/// The nodes of a row up to its dead end.
[[nodiscard]] inline std::span<const Node> visited(std::span<const Node> row) {
    if (row.back() != no_node) return row;
    return row.first(Range{0, row.size()}.first_where([&](std::uint64_t i) { return row[i] == no_node; }));
}

}  // namespace chromawalk::walk
