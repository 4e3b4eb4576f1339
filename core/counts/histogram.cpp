#include "chromawalk/core/counts/histogram.hpp"

#include <algorithm>

namespace chromawalk::counts {

void Histogram::unite() {
    if (united_ == bins_.size()) return;
    std::ranges::sort(bins_, {}, &Bin::count);
    united_ = 0;
    for (const Bin bin : bins_) {
        if (united_ > 0 && bins_[united_ - 1].count == bin.count) {
            bins_[united_ - 1].kmers += bin.kmers;
        } else {
            bins_[united_++] = bin;
        }
    }
    bins_.resize(united_);
}

std::uint64_t Histogram::sum() const {
    std::uint64_t sum = 0;
    for (const Bin bin : bins_) sum += bin.count * bin.kmers;
    return sum;
}

std::uint64_t Histogram::median() {
    std::uint64_t kmers = 0;
    for (const Bin bin : bins()) kmers += bin.kmers;
    std::uint64_t so_far = 0;
    for (const Bin bin : bins_) {
        if (2 * (so_far += bin.kmers) >= kmers) return bin.count;
    }
    return 0;
}

}  // namespace chromawalk::counts
