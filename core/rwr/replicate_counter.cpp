#include "chromawalk/core/rwr/replicate_counter.hpp"

#include <array>

namespace chromawalk::rwr {

ReplicateCounter::ReplicateCounter(const Network& network, const WalkOptions& options)
    : network_(network), options_(options), solver_(network, options), tally_(network.graph.nodes()) {}

void ReplicateCounter::start(const NullSets& nulls, std::span<const Score> observed) {
    nulls_ = &nulls;
    thresholds_.assign(observed.begin(), observed.end());
    for (Score& threshold : thresholds_) threshold.value = options_.least_tie(threshold.value);
    tally_.compare_with(thresholds_);
    solver_.watch({});
    is_screened_ = false;
}

void ReplicateCounter::start_screened(const NullSets& nulls, std::span<const Score> observed,
                                      std::uint64_t replicates) {
    start(nulls, observed);
    if (!screen_) screen_.emplace(network_, options_);
    screen_->watch(thresholds_, replicates);
    solver_.watch(thresholds_);
    is_screened_ = true;
}

void ReplicateCounter::count(Range replicates) {
    Screen* const screen = is_screened_ && screen_ ? &*screen_ : nullptr;
    std::array<Starts, lane_count> block;
    std::size_t lanes = 0;
    for (std::uint64_t replicate = replicates.begin; replicate < replicates.end; ++replicate) {
        Starts& set = block[lanes];
        nulls_->draw(replicate, set);
        tally_.add_starts(set);
        if (screen != nullptr && !screen->passes(set)) continue;
        if (++lanes < lane_count) continue;
        walk(block);
        lanes = 0;
    }
    if (lanes > 0) walk(std::span(block).first(lanes));
}

void ReplicateCounter::walk(std::span<const Starts> sets) {
    const auto take = [&](std::size_t lane, const Solution& end) { tally_.add_scores(sets[lane], end); };
    solver_.solve(sets, take);
}

}  // namespace chromawalk::rwr
