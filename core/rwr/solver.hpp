#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "chromawalk/core/rwr/region.hpp"

namespace chromawalk::rwr {

struct WalkOptions {
    double restart = 0.5;
    std::optional<std::uint64_t> steps = 2;  ///< Nothing: the whole graph.
    double tolerance = 1e-9;                 ///< Of the L1 change in one iteration.
    std::uint64_t max_iterations = 1000;
};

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
class Solver {
public:
    using Take = std::function<void(std::size_t set, const Solution& solution)>;

    Solver(const Network& network, const WalkOptions& options) : options_(options), region_(network) {}

    /// Calls `take` once for each of at most lane_count sets, as they end.
    void solve(std::span<const Starts> sets, const Take& take);

private:
    struct Start {
        Node place;
        Lanes share;
    };

    void normalise();
    void start(std::span<const Starts> sets);

    /// Returns the L1 changes.
    template <bool weighted>
    Lanes iterate();

    void collect(std::size_t lane);

    WalkOptions options_;
    Region region_;
    std::vector<Start> starts_;  // p0, by ascending place
    Lanes stranded_;             // the mass at nodes that no arc leaves
    Solution solution_;

    // By place.
    std::vector<Lanes> mass_;    // p
    std::vector<Lanes> passed_;  // (1 - r) over the weight that leaves within the lane's subgraph, or 0
    std::vector<Lanes> flow_;    // their product; then the bundles' sums
};

}  // namespace chromawalk::rwr
