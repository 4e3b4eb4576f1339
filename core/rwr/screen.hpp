#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/rwr/solver.hpp"

namespace chromawalk::rwr {

/// Rules out, without a walk, most sets that score none of a few watched nodes as high as its threshold. It
/// never rules out a set that does. One thread's.
///
/// A set must have a member within reach of the node. On the whole graph a score is also linear in the set,
/// so one backward push from the node (Andersen et al. 2007) bounds what each member adds to it.
class Screen {
public:
    Screen(const Network& network, const WalkOptions& options);

    /// Spends less on bounds than the walks of so many `replicates` would take.
    void watch(std::span<const Score> thresholds, std::uint64_t replicates);

    [[nodiscard]] bool passes(const Starts& set);

private:
    /// What a walk from `source` brings to the watched node number `watched`, at least.
    struct Contribution {
        Node source;
        std::uint32_t watched;
        double mass;
    };

    /// Leaves residuals of at most `precision`. Returns the number of arcs that it took.
    std::uint64_t push_back_from(Node node, double precision);
    void index_contributions();
    void mark_within_reach(std::vector<Node> frontier);

    const Network& network_;
    WalkOptions options_;
    std::vector<Contribution> contributions_;  // by source

    // By watched node that has contributions.
    std::vector<double> least_sums_;
    std::vector<double> sums_;

    // By node. All but the first are empty if walks keep to a subgraph.
    std::vector<bool> is_within_reach_;
    std::vector<double> out_weights_;
    std::vector<double> unstranded_;  // a lower bound on the share of a walk that meets no dead end
    std::vector<double> estimates_;
    std::vector<double> residuals_;
    std::vector<std::uint32_t> first_contributions_;
};

}  // namespace chromawalk::rwr
