#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/rwr/region.hpp"

namespace chromawalk::rwr {

struct Score {
    Node node;
    double value;
};

/// The end of one walk.
struct Solution {
    std::vector<Score> scores;  ///< Those above 0, in no particular order.
    bool converged = false;
};

/// Iterates p <- (1 - r) W p + r p0 for a block of sets at once, so that one pass over the arcs serves them
/// all. Each has its own subgraph, normalisation and end. One thread's.
class alignas(unshared) Solver {
public:
    using Take = std::function<void(std::size_t set, const Solution& solution)>;

    Solver(const Network& network, const WalkOptions& options)
        : network_(network), options_(options), region_(network, options) {}

    /// From now on, gives the scores of these nodes alone, and only so precisely that each is on the right
    /// side of its threshold. None stands for all scores in full.
    void watch(std::span<const Score> thresholds);

    /// Calls `take` once for each of at most lane_count sets, as they end.
    void solve(std::span<const Starts> sets, const Take& take);

private:
    struct Start {
        Node place;
        Lanes share;
    };

    /// Sets members_ and shares_.
    void choose_members(std::span<const Starts> sets);
    void normalise();
    void start();

    /// Returns the L1 changes.
    template <bool weighted>
    Lanes iterate();

    /// For each lane, how near one of its watched nodes is to its threshold.
    [[nodiscard]] Lanes narrowest_margins() const;

    void collect(std::size_t lane);
    void collect_watched(std::size_t lane);

    const Network& network_;
    WalkOptions options_;
    Region region_;
    std::vector<Starts> members_;  // by lane: those that bear on the watched nodes
    Lanes shares_;                 // of p0, at each of them
    std::vector<Start> starts_;    // p0, by ascending place
    Lanes stranded_;               // the mass at nodes that no arc leaves
    Solution solution_;

    std::vector<Score> thresholds_;
    std::vector<Node> watched_components_;  // ascending
    std::vector<Score> watched_;            // the thresholds within the region, with places for nodes

    // By place.
    std::vector<Lanes> mass_;    // p
    std::vector<Lanes> passed_;  // (1 - r) over the weight that leaves within the lane's subgraph, or 0
    std::vector<Lanes> flow_;    // their product; then the bundles' sums
};

}  // namespace chromawalk::rwr
