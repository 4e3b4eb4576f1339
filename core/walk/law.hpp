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
    bool folds = false;  ///< A step back outweighs the others, and has an annex to itself.
    bool asks = false;   ///< It matters whether the previous node has an arc to the next.

    friend constexpr bool operator==(Kernel, Kernel) = default;
};

/// The condition under which a proposed node is taken.
enum class Verdict : std::uint8_t {
    never,
    always,
    if_adjacent,      ///< The previous node has an arc to it.
    unless_adjacent,  ///< The previous node has none.
    if_returns,       ///< Law::returns() says so.
};

struct Proposal {
    Node node = no_node;
    Verdict verdict = Verdict::never;
};

/// node2vec's transition law, sampled by rejection.
///
/// Picture a board of height 1 with a column for each arc, as wide as its weight and filled up to its bias. A
/// trial throws a dart, and takes the arc if the dart hits the filling. Where a step back has a bias above 1,
/// the excess lies in an annex, so that a small p costs no other arc its chance. The previous node's arcs are
/// needed for at most one question a trial, which another rank can answer.
///
/// A walker that has used up its trials() takes its step by settle(). Each way is exact, so their mix is too.
/// Walkers must stand on an owned node that has arcs, and `arcs` are that node's.
class Law {
public:
    struct Dart {
        ArcSampler::Pick pick;
        double height = 0;  ///< From 1 on, in the annex.
    };

    /// `graph` must outlive the law. Throws if the plan is out of range.
    Law(const graph::Graph& graph, const Plan& plan, const Workers& workers);

    [[nodiscard]] const graph::Graph& graph() const { return graph_; }
    [[nodiscard]] const Plan& plan() const { return plan_; }
    [[nodiscard]] const ArcSampler& sampler() const { return sampler_; }
    [[nodiscard]] Kernel kernel() const { return {graph_.weighted(), back_ > 1, common_ != outward_}; }

    /// The walker that begins a walk.
    [[nodiscard]] Walker start(std::uint64_t walk, std::uint32_t row) const {
        return {.dice = {plan_.seed, walk}, .at = static_cast<Node>(walk % graph_.nodes()), .row = row};
    }

    /// About as many as settle() would cost.
    [[nodiscard]] std::uint32_t trials(const Walker& walker, Range arcs) const {
        if (arcs.size() > plan_.max_neighbours) return 0;
        return 16 + std::min({static_cast<std::uint32_t>(arcs.size()), walker.previous_degree, 2048U}) / 2;
    }

    /// The first half of a trial. Starts to fetch what judge() will read.
    [[nodiscard]] Dart aim(Kernel kernel, const Walker& walker, Range arcs) const {
        Dart dart{sampler_.pick(kernel.weighted, arcs, walker.dice.bits(walker.step, 2 * walker.trial))};
        if (walker.previous == no_node) return dart;
        dart.height = walker.dice.fraction(walker.step, 2 * walker.trial + 1);
        if (kernel.folds) dart.height *= annex_top(1, sampler_.spread(kernel.weighted, walker.at, arcs));
        return dart;
    }

    [[nodiscard]] Proposal judge(Kernel kernel, const Walker& walker, const Dart& dart) const {
        if (kernel.folds && dart.height >= 1) {
            const bool certain = !kernel.weighted && !graph_.directed();
            return {walker.previous, certain ? Verdict::always : Verdict::if_returns};
        }
        const Node node = sampler_.target(kernel.weighted, walker.at, dart.pick);
        if (node == walker.previous) return {node, dart.height < back_ ? Verdict::always : Verdict::never};
        if (!kernel.asks) return {node, Verdict::always};
        return {node, dart.height < std::min(common_, outward_) ? Verdict::always : question_};
    }

    /// The annex is as large as the heaviest arc would need. `back` is the real one, if there is any.
    [[nodiscard]] bool returns(Kernel kernel, const Walker& walker, Range arcs, const Dart& dart,
                               std::optional<Arc> back) const {
        if (!back) return false;
        const ArcSampler::Spread spread = sampler_.spread(kernel.weighted, walker.at, arcs);
        return dart.height < annex_top(graph_.weight(*back) / spread.heaviest, spread);
    }

    /// A whole trial, as far as the walker's own node can tell: the verdict is never if_returns.
    [[nodiscard]] Proposal propose(const Walker& walker, Range arcs) const;

    /// The next node. `before` are the previous node's neighbours if the kernel asks, and else none.
    [[nodiscard]] Node settle(const Walker& walker, Range arcs, std::span<const Node> before) const;

private:
    class Settler;

    /// Ends in a division, so that no compiler fuses the sum in one kernel and not in another.
    [[nodiscard]] double annex_top(double weight, ArcSampler::Spread spread) const {
        return 1 + (back_ - 1) * weight / spread.breadth;
    }

    const graph::Graph& graph_;
    Plan plan_;
    ArcSampler sampler_;

    // The three biases, scaled so that the larger of the last two is 1.
    double back_;
    double common_;
    double outward_;
    Verdict question_;
};

}  // namespace chromawalk::walk
