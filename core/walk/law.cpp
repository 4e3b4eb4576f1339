#include "chromawalk/core/walk/law.hpp"

#include <vector>

#include "chromawalk/core/error.hpp"

namespace chromawalk::walk {
namespace {

const Plan& checked(const Plan& plan) {
    const auto is_bias = [](double value) { return value >= 1 / Plan::max_bias && value <= Plan::max_bias; };
    if (!is_bias(plan.p) || !is_bias(plan.q) || plan.length == 0 || plan.length > Plan::max_length ||
        plan.max_neighbours == 0) {
        throw Error("walks need p and q from {} to {}, a length from 1 to {} and at least one neighbour",
                    1 / Plan::max_bias, Plan::max_bias, Plan::max_length);
    }
    return plan;
}

/// Looks up ascending nodes in an ascending list, each in time logarithmic in the distance from the last.
class GallopingSearch {
public:
    explicit GallopingSearch(std::span<const Node> nodes) : nodes_(nodes) {}

    bool finds(Node node) {
        std::size_t reach = 1;
        for (; at_ + reach < nodes_.size() && nodes_[at_ + reach] < node; reach *= 2) at_ += reach;
        const std::span<const Node> near = nodes_.subspan(at_, std::min(reach, nodes_.size() - at_));
        at_ += std::ranges::lower_bound(near, node) - near.begin();
        return at_ < nodes_.size() && nodes_[at_] == node;
    }

    /// Of the node just found.
    [[nodiscard]] std::size_t index() const { return at_; }

private:
    std::span<const Node> nodes_;
    std::size_t at_ = 0;
};

/// A distribution over nodes, sampled by inverting its cumulative sums. A weight times a bias can leave the
/// range of a double.
class Categorical {
public:
    void add(Node node, long double mass) {
        sums_.push_back(total() + mass);
        nodes_.push_back(node);
    }

    [[nodiscard]] Node draw(double fraction) const {
        return nodes_[std::upper_bound(sums_.begin(), sums_.end() - 1, fraction * total()) - sums_.begin()];
    }

private:
    [[nodiscard]] long double total() const { return sums_.empty() ? 0 : sums_.back(); }

    std::vector<Node> nodes_;
    std::vector<long double> sums_;
};

}  // namespace

/// One step, with the previous node's neighbours at hand.
class Law::DirectSampler {
public:
    DirectSampler(const Law& law, const Walker& walker, Range arcs, std::span<const Node> before)
        : law_(law), graph_(law.graph_), walker_(walker), arcs_(arcs), before_(before) {}

    /// Rejection under a tight envelope, which spares a hub the scan. The return edge, and the common
    /// neighbours if they are favoured, are listed with their true masses; one more outcome stands for the
    /// envelope of the rest.
    std::optional<Node> by_rejection() {
        const bool lists_common = law_.common_ > law_.outward_;
        const ArcSampler& sampler = law_.sampler_;
        const ArcSampler::Spread spread = sampler.spread(graph_.weighted(), walker_.at, arcs_);
        Categorical outcomes;
        outcomes.add(no_node, static_cast<long double>(spread.heaviest) * spread.breadth * law_.outward_);
        if (const std::optional<Arc> back = graph_.find_arc(walker_.at, walker_.previous)) {
            outcomes.add(walker_.previous, mass(*back, law_.back_));
        }
        if (lists_common) add_common(outcomes);

        for (std::uint64_t left = 1 + arcs_.size() / 8; left > 0; --left) {
            if (const Node listed = outcomes.draw(fraction()); listed != no_node) return listed;
            const Node node =
                sampler.target(graph_.weighted(), walker_.at, sampler.pick(graph_.weighted(), arcs_, bits()));
            if (node == walker_.previous) continue;
            if (!std::ranges::binary_search(before_, node)) return node;
            if (!lists_common && fraction() < law_.common_) return node;
        }
        return std::nullopt;
    }

    /// Weighs one random arc from each of `buckets` nearly equal runs, which keeps them sorted and distinct.
    /// With a bucket for each arc, that is all of them.
    Node by_scan(std::uint64_t buckets) {
        Categorical outcomes;
        GallopingSearch before(before_);
        for (std::uint64_t bucket = 0; bucket < buckets; ++bucket) {
            Arc arc = arcs_.begin + bucket;
            if (buckets < arcs_.size()) {
                const Range run = arcs_.part(bucket, buckets);
                arc = run.begin + scale(bits(), run.size());
            }
            const Node node = graph_.target(walker_.at, arc);
            const double bias = before.finds(node) ? law_.common_ : law_.outward_;
            outcomes.add(node, mass(arc, node == walker_.previous ? law_.back_ : bias));
        }
        return outcomes.draw(fraction());
    }

private:
    /// Costs the smaller of the two degrees, times a logarithm.
    void add_common(Categorical& outcomes) const {
        std::vector<Node> buffer;
        const std::span<const Node> here = graph_.neighbours(walker_.at, buffer);
        const bool here_is_shorter = here.size() < before_.size();
        const std::span<const Node> shorter = here_is_shorter ? here : before_;
        GallopingSearch longer(here_is_shorter ? before_ : here);
        for (std::size_t index = 0; index < shorter.size(); ++index) {
            if (shorter[index] == walker_.previous || !longer.finds(shorter[index])) continue;
            const Arc arc = arcs_.begin + (here_is_shorter ? index : longer.index());
            outcomes.add(shorter[index], mass(arc, law_.common_));
        }
    }

    [[nodiscard]] long double mass(Arc arc, long double bias) const { return graph_.weight(arc) * bias; }
    std::uint64_t bits() { return walker_.rng.bits(walker_.step, draw_++); }
    double fraction() { return walker_.rng.fraction(walker_.step, draw_++); }

    const Law& law_;
    const graph::Graph& graph_;
    const Walker& walker_;
    Range arcs_;
    std::span<const Node> before_;
    std::uint64_t draw_ = std::uint64_t{1} << 32;  // beyond those of the trials
};

Law::Law(const graph::Graph& graph, const Plan& plan, const Workers& workers)
    : graph_(graph),
      plan_(checked(plan)),
      sampler_(graph, workers),
      back_(std::min(plan.q, 1.0) / plan.p),
      common_(std::min(plan.q, 1.0)),
      outward_(common_ / plan.q),
      conditional_(plan.q > 1 ? Acceptance::if_adjacent : Acceptance::unless_adjacent) {}

Proposal Law::propose(const Walker& walker, Range arcs) const {
    const Trial trial = draw_trial(kernel(), walker, arcs);
    const Proposal proposal = evaluate(kernel(), walker, trial);
    if (proposal.acceptance != Acceptance::if_returns) return proposal;
    const bool taken =
        accepts_return(kernel(), walker, arcs, trial, graph_.find_arc(walker.at, walker.previous));
    return {proposal.node, taken ? Acceptance::always : Acceptance::never};
}

Node Law::sample_directly(const Walker& walker, Range arcs, std::span<const Node> before) const {
    DirectSampler direct(*this, walker, arcs, before);
    if (arcs.size() > plan_.max_neighbours) return direct.by_scan(plan_.max_neighbours);
    const std::optional<Node> node = direct.by_rejection();
    return node ? *node : direct.by_scan(arcs.size());
}

}  // namespace chromawalk::walk
