#pragma once

#include <cstdint>
#include <vector>

#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/walk/alias_table.hpp"
#include "chromawalk/core/walk/plan.hpp"

namespace chromawalk::walk {

/// Draws a neighbour in proportion to its weight, in constant time, from an alias table. That takes 8
/// bytes per arc and 16 per node of a weighted graph, and nothing for another.
///
/// A draw has two halves, so that a caller can overlap the cache misses between them. Both take
/// graph.weighted() as an argument, which a specialised kernel makes a constant.
class ArcSampler {
public:
    struct Pick {
        Arc arc = 0;
        std::uint32_t coin = 0;
    };

    /// The weights of a node's arcs, in a form that cannot overflow.
    struct Spread {
        double heaviest = 1;
        double breadth = 0;  ///< Their sum over the heaviest.
    };

    /// `graph` must outlive the sampler.
    ArcSampler(const graph::Graph& graph, const Workers& workers);

    /// `arcs` must not be empty. Starts to fetch what target() will read.
    [[nodiscard]] Pick pick(bool weighted, Range arcs, std::uint64_t random) const {
        const Uint128 product = Uint128{random} * arcs.size();
        const Arc arc = arcs.begin + static_cast<std::uint64_t>(product >> 64);
        if (graph_.layout() == graph::Layout::arrays) prefetch_line(&graph_.rows().targets[arc]);
        if (weighted) prefetch_line(&slots_[arc]);
        return {arc, static_cast<std::uint32_t>(product >> 32)};
    }

    [[nodiscard]] Node target(bool weighted, Node source, Pick pick) const {
        const Node own = graph_.target(source, pick.arc);
        if (!weighted) return own;
        const AliasSlot slot = slots_[pick.arc];
        return pick.coin < slot.threshold ? own : slot.alias;
    }

    /// `arcs` are those of `source`.
    [[nodiscard]] Spread spread(bool weighted, Node source, Range arcs) const {
        return weighted ? spreads_[source - graph_.owned().begin]
                        : Spread{1, static_cast<double>(arcs.size())};
    }

    /// Starts to fetch what arcs_of(source) will read.
    void prefetch_arcs(Node source) const {
        if (graph_.layout() == graph::Layout::succinct) return;
        prefetch_line(&graph_.rows().offsets[source - graph_.owned().begin]);
    }

    void prefetch_spread(Node source) const { prefetch_line(&spreads_[source - graph_.owned().begin]); }

private:
    struct Scratch;

    void tabulate(Node source, Scratch& scratch);

    const graph::Graph& graph_;
    std::vector<AliasSlot> slots_;
    std::vector<Spread> spreads_;
};

}  // namespace chromawalk::walk
