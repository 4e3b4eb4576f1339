#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/learn/predict/edge_model.hpp"

namespace chromawalk::learn {

struct Candidate {
    Edge pair;
    float logit;
};

/// Keeps the `count` best, in order. Of equal ones, the lower pair is better.
void keep_best(std::vector<Candidate>& candidates, std::uint64_t count);

/// The chance that each pair is an edge. A model is trained on blocks that are each half edges, so its odds
/// are multiplied by the density of the pair's block relative to that of `space`; outside it, by 1.
[[nodiscard]] std::vector<double> score_pairs(const EdgeModel& model, const PairSpace& space,
                                              std::span<const Edge> pairs, const Workers& workers);

/// Finds the pairs of a space that are no edge, and that score_pairs puts highest. For one thread.
class alignas(unshared) CandidateSearch {
public:
    /// With `hops`, only pairs that a path of so many edges or fewer joins are looked at.
    CandidateSearch(const EdgeModel& model, const Graph& graph, const PairSpace& space, std::uint64_t count,
                    std::optional<unsigned> hops);

    /// Looks at the pairs from `source`. Without direction, those are the ones with a higher node.
    void search(Node source);

    [[nodiscard]] std::vector<Candidate> take_best();

private:
    void list_near_nodes(Node source);

    const EdgeModel& model_;
    const Graph& graph_;
    const PairSpace& space_;
    std::uint64_t count_;
    std::optional<unsigned> hops_;
    std::vector<Candidate> best_;
    std::vector<Node> targets_;
    std::vector<Node> buffer_;
    std::vector<Node> reached_from_;
    Network::Pass pass_;
};

}  // namespace chromawalk::learn
