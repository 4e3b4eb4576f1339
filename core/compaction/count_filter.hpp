#pragma once

#include <cstdint>
#include <vector>

#include "chromawalk/core/compaction/labelled_run.hpp"

namespace chromawalk::compaction {

/// Finds counted runs none of whose k-mers can reach the least count. Most are from sequencing errors, and a
/// count-min sketch of one row rules them out for far less than it costs to enter them into a GroupKmers.
class CountFilter {
public:
    /// Bounds its memory.
    static constexpr std::ptrdiff_t most_runs = 1 << 12;

    explicit CountFilter(kmer::KmerSpec spec) : spec_(spec) {}

    /// Starts on the counted runs of one label in one group.
    void reset(std::size_t runs, std::uint16_t min_count);

    /// All of them must be added, and then asked for in the same order.
    void add(LabelledRun run);
    [[nodiscard]] bool may_suffice(LabelledRun run);

private:
    kmer::KmerSpec spec_;
    std::uint16_t min_count_ = 1;
    std::vector<std::uint16_t> counts_;  // they stop at the least count
    std::vector<std::uint32_t> slots_;   // of each k-mer that was added
    std::size_t added_ = 0;
    std::size_t asked_ = 0;
};

}  // namespace chromawalk::compaction
