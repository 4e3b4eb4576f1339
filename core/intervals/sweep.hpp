#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/compaction/super_kmers.hpp"
#include "chromawalk/core/intervals/interval.hpp"

namespace chromawalk::intervals {

/// Passes over the ends of a tile's intervals in order, to find where labels come and go along the text.
class alignas(unshared) Sweep {
public:
    /// Given the least count of each label.
    explicit Sweep(std::span<const std::uint16_t> min_counts);

    /// Gives the k-mers of a tile, which starts at `first` in the text of `out`, the labels that cover them
    /// often enough. A label that covers them less often is passed on with its count.
    void run(std::span<const Interval> intervals, std::uint64_t first, compaction::SuperKmerSplitter& out);

private:
    struct Event {
        annotation::Label label;
        std::int32_t copies;  // negative at an interval's end
    };

    /// A label's count at the sweep's offset, and the offset from which on it has had that.
    struct Coverage {
        std::int64_t count;
        std::uint32_t since;
        std::uint32_t enough;
    };

    void sort_events(std::span<const Interval> intervals);

    template <class Visit>
    void for_each_offset(Visit visit) const;

    std::vector<Coverage> coverage_;  // all counts are 0 between tiles
    std::vector<Event> events_;
    std::array<std::uint32_t, tile_size + 1> ends_{};          // of each offset's events; 0 between tiles
    std::array<std::uint64_t, tile_size / 64 + 1> offsets_{};  // a bit for each that has events
};

}  // namespace chromawalk::intervals
