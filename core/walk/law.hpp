#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>

#include "chromawalk/core/walk/arc_sampler.hpp"

namespace chromawalk::walk {

/// Which work a step needs. Passed as a constant, it leaves only that work in the code.
struct Kernel {
    bool weighted = false;
    bool folds_return =
        false;  ///< 1/p exceeds the other biases, so the excess of the return edge is sampled apart.
    bool tests_adjacency = false;  ///< It matters whether the previous node has an arc to the next.

    friend constexpr bool operator==(Kernel, Kernel) = default;
};

/// The condition under which a proposed node is taken.
enum class Acceptance : std::uint8_t {
    never,
    always,
    if_adjacent,      ///< The previous node has an arc to it.
    unless_adjacent,  ///< The previous node has none.
    if_returns,       ///< Law::accepts_return() says so.
};

struct Proposal {
    Node node = no_node;
    Acceptance acceptance = Acceptance::never;
};

/// node2vec's transition law, sampled by rejection.
///
/// A trial draws an arc by weight and a height below an envelope of 1, and accepts the arc if the height is
/// below its bias. Where the return edge has a bias above 1, the excess is folded into an area of its own
/// (outlier folding), so that a small p does not raise the envelope of every arc. A trial needs at most one
/// adjacency query about the previous node, which another rank can answer.
///
/// A walker that has used up its trials() takes its step by sample_directly(). Each way is exact, so their
/// mix is too. Walkers must stand on an owned node that has arcs, and `arcs` are that node's.
class Law {
public:
    struct Trial {
        ArcSampler::Pick pick;
        double height = 0;  ///< Uniform below the envelope. From 1 on, it falls on the folded excess.
    };

    /// `graph` must outlive the law. Throws if the plan is out of range.
    Law(const graph::Graph& graph, const Plan& plan, const Workers& workers);

    [[nodiscard]] const graph::Graph& graph() const { return graph_; }
    [[nodiscard]] const Plan& plan() const { return plan_; }
    [[nodiscard]] const ArcSampler& sampler() const { return sampler_; }
    [[nodiscard]] Kernel kernel() const { return {graph_.weighted(), back_ > 1, common_ != outward_}; }

    /// The walker that begins a walk.
    [[nodiscard]] Walker start(std::uint64_t walk, std::uint32_t row) const {
        return {.rng = {plan_.seed, walk}, .at = static_cast<Node>(walk % graph_.nodes()), .row = row};
    }

    /// About as many as sample_directly() would cost.
    [[nodiscard]] std::uint32_t trials(const Walker& walker, Range arcs) const {
        if (arcs.size() > plan_.max_neighbours) return 0;
        return 16 + std::min({static_cast<std::uint32_t>(arcs.size()), walker.previous_degree, 2048U}) / 2;
    }

    /// The first half of a trial. Starts to fetch what evaluate() will read.
    [[nodiscard]] Trial draw_trial(Kernel kernel, const Walker& walker, Range arcs) const {
        Trial trial{sampler_.pick(kernel.weighted, arcs, walker.rng.bits(walker.step, 2 * walker.trial))};
        if (walker.previous == no_node) return trial;
        trial.height = walker.rng.fraction(walker.step, 2 * walker.trial + 1);
        if (kernel.folds_return)
            trial.height *= folded_top(1, sampler_.spread(kernel.weighted, walker.at, arcs));
        return trial;
    }

    [[nodiscard]] Proposal evaluate(Kernel kernel, const Walker& walker, const Trial& trial) const {
        if (kernel.folds_return && trial.height >= 1) {
            const bool certain = !kernel.weighted && !graph_.directed();
            return {walker.previous, certain ? Acceptance::always : Acceptance::if_returns};
        }
        const Node node = sampler_.target(kernel.weighted, walker.at, trial.pick);
        if (node == walker.previous)
            return {node, trial.height < back_ ? Acceptance::always : Acceptance::never};
        if (!kernel.tests_adjacency) return {node, Acceptance::always};
        return {node, trial.height < std::min(common_, outward_) ? Acceptance::always : conditional_};
    }

    /// The folded area is sized for the heaviest arc. `back` is the real return edge, if there is any.
    [[nodiscard]] bool accepts_return(Kernel kernel, const Walker& walker, Range arcs, const Trial& trial,
                                      std::optional<Arc> back) const {
        if (!back) return false;
        const ArcSampler::Spread spread = sampler_.spread(kernel.weighted, walker.at, arcs);
        return trial.height < folded_top(graph_.weight(*back) / spread.heaviest, spread);
    }

    /// A whole trial, as far as the walker's own node can tell: the result is never if_returns.
    [[nodiscard]] Proposal propose(const Walker& walker, Range arcs) const;

    /// The next node. `before` are the previous node's neighbours if the kernel tests adjacency, and else
    /// none.
    [[nodiscard]] Node sample_directly(const Walker& walker, Range arcs, std::span<const Node> before) const;

private:
    class DirectSampler;

    /// Ends in a division, so that no compiler fuses the sum in one kernel and not in another.
    [[nodiscard]] double folded_top(double weight, ArcSampler::Spread spread) const {
        return 1 + (back_ - 1) * weight / spread.breadth;
    }

    const graph::Graph& graph_;
    Plan plan_;
    ArcSampler sampler_;

    // The three biases, scaled so that the larger of the last two is 1.
    double back_;
    double common_;
    double outward_;
    Acceptance conditional_;
};

}  // namespace chromawalk::walk
