#include "chromawalk/core/compaction/count_filter.hpp"

#include <algorithm>
#include <bit>

#include "chromawalk/core/bits/bit_string.hpp"

namespace chromawalk::compaction {

void CountFilter::reset(std::size_t runs) {
    constexpr std::size_t slots_per_run = 64;  // a run has about ten k-mers
    counts_.assign(std::bit_ceil(slots_per_run * runs), 0);
    slots_.clear();
    asked_ = 0;
}

// Up to 32 bases from each end of a k-mer are hashed, by a sum that is the same on both strands.
void CountFilter::add(LabelledRun run) {
    const unsigned length = std::min(spec_.k, 32U);
    const std::uint64_t mask = bits::low_mask(2 * length);
    const RunBases bases = run.bases();
    const RunBases reverse = bases.reverse_complement(run.kmers() + spec_.k - 1);
    const int shift = 64 - std::countr_zero(counts_.size());
    const std::size_t first = slots_.size();
    const unsigned kmers = run.kmers();
    const unsigned times = run.count();
    slots_.resize(first + kmers);
    for (unsigned i = 0; i < kmers; ++i) {
        const std::uint64_t sum = (bases.forward(i) & mask) + (reverse.forward(kmers - 1 - i) & mask);
        const auto slot = static_cast<std::uint32_t>((sum ^ sum >> 29) * 0x9e3779b97f4a7c15 >> shift);
        slots_[first + i] = slot;
        counts_[slot] = static_cast<std::uint16_t>(std::min<unsigned>(counts_[slot] + times, min_count_));
    }
}

bool CountFilter::may_suffice(LabelledRun run) {
    std::uint16_t most = 0;
    for (const std::size_t end = asked_ + run.kmers(); asked_ < end; ++asked_)
        most = std::max(most, counts_[slots_[asked_]]);
    return most == min_count_;
}

}  // namespace chromawalk::compaction
