#include "chromawalk/core/compaction/count_filter.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "chromawalk/core/bits/bit_string.hpp"

namespace chromawalk::compaction {

void CountFilter::reset(std::size_t runs, std::uint16_t min_count) {
    constexpr std::size_t slots_per_run = 64;  // a run has about ten k-mers
    counts_.assign(std::bit_ceil(slots_per_run * runs), 0);
    min_count_ = min_count;
    added_ = asked_ = 0;
}

// Up to 32 bases from each end of a k-mer are hashed, by a sum that is the same on both strands.
void CountFilter::add(LabelledRun run) {
    const unsigned length = std::min(spec_.k, 32U);
    const std::uint64_t mask = bits::low_mask(2 * length);
    const RunBases bases = run.bases();
    const int shift = 64 - std::countr_zero(counts_.size());
    const unsigned kmers = run.kmers();
    const unsigned times = run.count();
    const unsigned enough = min_count_;
    if (slots_.size() < added_ + kmers) slots_.resize(2 * (added_ + kmers));
    std::uint32_t* slots = &slots_[std::exchange(added_, added_ + kmers)];
    std::uint16_t* counts = counts_.data();
    std::uint64_t forward = bases.forward(0) & mask;
    std::uint64_t reverse = kmer::reverse_complement(bases.forward(spec_.k - length), length);
    for (unsigned i = 0; i < kmers; ++i) {
        const std::uint64_t sum = forward + reverse;
        const std::uint64_t slot = (sum ^ sum >> 29) * 0x9e3779b97f4a7c15 >> shift;
        slots[i] = static_cast<std::uint32_t>(slot);
        counts[slot] = static_cast<std::uint16_t>(std::min(counts[slot] + times, enough));
        forward = forward >> 2 | std::uint64_t{bases[i + length]} << (2 * length - 2);
        reverse = (reverse << 2 | (bases[i + spec_.k] ^ 3)) & mask;
    }
}

bool CountFilter::may_suffice(LabelledRun run) {
    std::uint16_t most = 0;
    for (const std::size_t end = asked_ + run.kmers(); asked_ < end; ++asked_)
        most = std::max(most, counts_[slots_[asked_]]);
    return most == min_count_;
}

}  // namespace chromawalk::compaction
