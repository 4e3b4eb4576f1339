#include "chromawalk/core/learn/predict/pair_sampler.hpp"

#include "chromawalk/core/error.hpp"

namespace chromawalk::learn {

Node NonEdgeSampler::draw_end(Node Edge::*end, Random& random) const {
    if (law_ == Negatives::uniform) return static_cast<Node>(random.below(graph_.nodes()));
    const std::uint64_t bits = random.bits();
    if (!graph_.directed()) end = bits % 2 == 0 ? &Edge::source : &Edge::target;
    return positives_[scale(bits, positives_.size())].*end;
}

Edge NonEdgeSampler::draw(Random& random) const {
    constexpr unsigned most_trials = 100'000;
    for (unsigned trial = 0; trial < most_trials; ++trial) {
        const Edge pair{draw_end(&Edge::source, random), draw_end(&Edge::target, random)};
        if (pair.source != pair.target && !graph_.has_arc(pair.source, pair.target)) return pair;
    }
    throw Error("nearly all pairs of nodes are edges, so there are no negative examples (filter the graph)");
}

}  // namespace chromawalk::learn
