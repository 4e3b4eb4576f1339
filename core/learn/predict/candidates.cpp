#include "chromawalk/core/learn/predict/candidates.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace chromawalk::learn {
namespace {

/// The edges of the pair's block over those that the mean density would give it. One more of each keeps a
/// small block near 1.
double relative_density(const PairSpace& space, Edge pair) {
    const auto place = space.block_of(pair);
    if (!place) return 1;
    const PairSpace::Block& block = space.blocks()[*place];
    const double share = static_cast<double>(block.pairs) / static_cast<double>(space.size());
    return (static_cast<double>(block.edges) + 1) / (share * static_cast<double>(space.edges()) + 1);
}

}  // namespace

std::vector<double> score_pairs(const EdgeModel& model, const PairSpace& space, std::span<const Edge> pairs,
                                const Workers& workers) {
    std::vector<double> scores = model.chances(pairs, workers);
    for (std::size_t i = 0; i < pairs.size(); ++i) {
        const double factor = relative_density(space, pairs[i]);
        scores[i] = factor * scores[i] / (1 + (factor - 1) * scores[i]);
    }
    return scores;
}

void keep_best(std::vector<Candidate>& candidates, std::uint64_t count) {
    const auto end = candidates.begin() + static_cast<std::ptrdiff_t>(std::min(count, candidates.size()));
    std::ranges::partial_sort(candidates, end, [](const Candidate& a, const Candidate& b) {
        return a.logit != b.logit ? a.logit > b.logit : a.pair < b.pair;
    });
    candidates.erase(end, candidates.end());
}

CandidateSearch::CandidateSearch(const EdgeModel& model, const Graph& graph, const PairSpace& space,
                                 std::uint64_t count, std::optional<unsigned> hops)
    : model_(model),
      graph_(graph),
      space_(space),
      count_(count),
      hops_(hops),
      reached_from_(hops ? graph.nodes() : 0, graph::no_node) {}

void CandidateSearch::list_near_nodes(Node source) {
    targets_.assign(1, source);
    reached_from_[source] = source;
    for (std::size_t hop = 0, next = 0; hop < *hops_ && next < targets_.size(); ++hop) {
        for (const std::size_t end = targets_.size(); next < end; ++next) {
            for (const Node node : graph_.neighbours(targets_[next], buffer_)) {
                if (std::exchange(reached_from_[node], source) != source) targets_.push_back(node);
            }
        }
    }
}

void CandidateSearch::search(Node source) {
    const Node first = graph_.directed() ? 0 : source;
    if (hops_) {
        list_near_nodes(source);
    } else {
        targets_.resize(graph_.nodes() - first);
        std::iota(targets_.begin(), targets_.end(), first);
    }
    const std::span<const Node> neighbours = graph_.neighbours(source, buffer_);
    std::erase_if(targets_, [&](Node node) {
        return node < first || !space_.contains({source, node}) ||
               std::ranges::binary_search(neighbours, node);
    });

    std::vector<Edge> pairs;
    for (std::size_t index = 0; index < divide_up(targets_.size(), slice_size); ++index) {
        const Range part = Range{0, targets_.size()}.block(index, slice_size);
        pairs.clear();
        for (std::size_t at = part.begin; at < part.end; ++at) pairs.push_back({source, targets_[at]});
        const Matrix& logits = model_.logits(pairs, pass_);
        for (std::size_t row = 0; row < part.size(); ++row) {
            const Edge pair{source, targets_[part.begin + row]};
            best_.push_back(
                {pair, logits[row][0] + std::log(static_cast<float>(relative_density(space_, pair)))});
        }
        if (best_.size() / 8 > count_) keep_best(best_, count_);
    }
}

std::vector<Candidate> CandidateSearch::take_best() {
    keep_best(best_, count_);
    return std::move(best_);
}

}  // namespace chromawalk::learn
