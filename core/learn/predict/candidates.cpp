#include "chromawalk/core/learn/predict/candidates.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace chromawalk::learn {

void keep_best(std::vector<Candidate>& candidates, std::uint64_t count) {
    const auto end = candidates.begin() + static_cast<std::ptrdiff_t>(std::min(count, candidates.size()));
    std::ranges::partial_sort(candidates, end, [](const Candidate& a, const Candidate& b) {
        return a.logit != b.logit ? a.logit > b.logit : a.pair < b.pair;
    });
    candidates.erase(end, candidates.end());
}

CandidateSearch::CandidateSearch(const EdgeModel& model, const Graph& graph, std::uint64_t count,
                                 std::optional<unsigned> hops)
    : model_(model),
      graph_(graph),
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
        return node < first || node == source || std::ranges::binary_search(neighbours, node);
    });

    std::vector<Edge> pairs;
    for (std::size_t index = 0; index < divide_up(targets_.size(), slice_size); ++index) {
        const Range part = Range{0, targets_.size()}.block(index, slice_size);
        pairs.clear();
        for (std::size_t at = part.begin; at < part.end; ++at) pairs.push_back({source, targets_[at]});
        const Matrix& logits = model_.logits(pairs, pass_);
        for (std::size_t row = 0; row < part.size(); ++row) {
            best_.push_back({{source, targets_[part.begin + row]}, logits[row][0]});
        }
        if (best_.size() / 8 > count_) keep_best(best_, count_);
    }
}

std::vector<Candidate> CandidateSearch::take_best() {
    keep_best(best_, count_);
    return std::move(best_);
}

}  // namespace chromawalk::learn
