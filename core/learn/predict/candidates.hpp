#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "chromawalk/core/learn/predict/edge_model.hpp"

namespace chromawalk::learn {

struct Candidate {
    Edge pair;
    float logit;
};

/// Keeps the `count` best, in order. Of equal ones, the lower pair is better.
void keep_best(std::vector<Candidate>& candidates, std::uint64_t count);

/// Finds the pairs without an edge that a model likes best. For one thread.
class CandidateSearch {
public:
    /// With `hops`, only pairs that a path of so many edges or fewer joins are looked at.
    CandidateSearch(const EdgeModel& model, const Graph& graph, std::uint64_t count,
                    std::optional<unsigned> hops);

    /// Looks at the pairs from `source`. Without direction, those are the ones with a higher node.
    void search(Node source);

    [[nodiscard]] std::vector<Candidate> take_best();

private:
    void list_near_nodes(Node source);

    const EdgeModel& model_;
    const Graph& graph_;
    std::uint64_t count_;
    std::optional<unsigned> hops_;
    std::vector<Candidate> best_;
    std::vector<Node> targets_;
    std::vector<Node> buffer_;
    std::vector<Node> reached_from_;
    Network::Pass pass_;
};

}  // namespace chromawalk::learn
