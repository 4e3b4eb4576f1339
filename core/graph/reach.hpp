#pragma once

#include <vector>

#include "chromawalk/core/graph/search.hpp"

namespace chromawalk::graph {

/// The distances from one node to the others that it reaches.
class Reach {
public:
    void add(double nodes, double distance) {
        nodes_ += nodes;
        distances_ += nodes * distance;
        inverses_ += nodes / distance;
    }

    /// 1 over their mean; 0 if there are none.
    [[nodiscard]] double closeness() const { return nodes_ == 0 ? 0 : nodes_ / distances_; }

    /// The sum of their inverses.
    [[nodiscard]] double harmonic() const { return inverses_; }

private:
    double nodes_ = 0;
    double distances_ = 0;
    double inverses_ = 0;
};

/// In hops, for each of at most ParallelSearch::width `sources`.
[[nodiscard]] std::vector<Reach> reach_of(ParallelSearch& search, Range sources);

/// In the lengths of `paths`, for each of `sources`.
[[nodiscard]] std::vector<Reach> reach_of(ShortestPaths& paths, Range sources);

}  // namespace chromawalk::graph
