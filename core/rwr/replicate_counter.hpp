#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/rwr/null_sets.hpp"
#include "chromawalk/core/rwr/screen.hpp"
#include "chromawalk/core/rwr/tally.hpp"

namespace chromawalk::rwr {

/// Draws the replicates of one set at a time, walks from them, and counts their scores. One thread's.
class alignas(unshared) ReplicateCounter {
public:
    ReplicateCounter(const Network& network, const WalkOptions& options);

    /// Starts from zero, for all counts of a CountLayout. The arguments must live until the next start.
    void start(const NullSets& nulls, std::span<const Score> observed);

    /// Likewise, but leaves the pooled counts short, which spares most of the work for `replicates` in all.
    void start_screened(const NullSets& nulls, std::span<const Score> observed, std::uint64_t replicates);

    void count(Range replicates);

    [[nodiscard]] std::span<const std::uint64_t> counts() const { return tally_.counts(); }

private:
    void walk(std::span<const Starts> sets);

    const Network& network_;
    WalkOptions options_;
    Solver solver_;
    Tally tally_;
    const NullSets* nulls_ = nullptr;
    std::vector<Score> thresholds_;
    std::optional<Screen> screen_;  // made when first needed
    bool is_screened_ = false;
};

}  // namespace chromawalk::rwr
