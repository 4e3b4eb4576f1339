#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "chromawalk/core/query/range_counter.hpp"

namespace chromawalk::query {

struct Match {
    Label label;
    std::uint64_t kmers;

    friend bool operator==(Match, Match) = default;
};

/// Which labels a read reports: of those with at least `least` >= 1 k-mers, the `top` with the most. Of equal
/// ones, the earlier.
struct Selection {
    static constexpr std::uint64_t all = std::numeric_limits<std::uint64_t>::max();

    std::uint64_t least = 1;
    std::uint64_t top = all;
};

/// Counts a read's k-mers by label. The tiles of its hits must be in the cache. One thread's; a result is
/// valid until the next call.
class LabelCounter {
public:
    explicit LabelCounter(Label labels, const CountKernels& kernels = CountKernels::supported().back());

    /// About the most memory of one.
    [[nodiscard]] static std::uint64_t bytes_for(Label labels, std::uint64_t top) {
        return 9 * std::uint64_t{labels} + 2 * sizeof(Match) * std::min<std::uint64_t>(labels, top);
    }

    /// The selected labels. Those with equal counts are in order.
    std::span<const Match> count(std::span<const kmer::Hit> hits, const TileCache& tiles,
                                 Selection selection);

    /// The same as a bitmap, which is quicker where they are many.
    std::span<const std::uint32_t> find(std::span<const kmer::Hit> hits, const TileCache& tiles,
                                        Selection selection);

    /// For a read that comes in parts: add() each, and then finish().
    void add(std::span<const kmer::Hit> hits, const TileCache& tiles);
    std::span<const Match> finish(Selection selection);

    /// The matches of the last count() or finish(), with the most k-mers first.
    std::span<const Match> ranked();

    /// Likewise, as a bitmap.
    std::span<const std::uint32_t> as_bitmap();

private:
    [[nodiscard]] std::size_t range_count() const {
        return divide_up(bitmap_.size(), RangeCounter::most_words);
    }
    [[nodiscard]] Range words_of(std::size_t range) const {
        return Range{0, bitmap_.size()}.block(range, RangeCounter::most_words);
    }

    void select(Selection selection);
    void keep_top(Selection& selection);

    Label labels_;
    RangeCounter counter_;
    std::vector<std::uint64_t> totals_;  // by label, of the parts so far
    std::vector<Match> matches_;
    std::vector<Match> sorted_;
    std::vector<std::uint32_t> bitmap_;
};

/// The k-mers of `hits` that have any label. Only a complete graph has others.
[[nodiscard]] std::uint64_t labelled_kmers(std::span<const kmer::Hit> hits, const TileCache& tiles);

/// Appends the maximal ranges of a read's positions, plus `offset`, whose k-mers have `label`.
void add_stretches(std::span<const kmer::Hit> hits, const TileCache& tiles, Label label, std::uint64_t offset,
                   std::vector<Range>& stretches);

}  // namespace chromawalk::query
