#include "chromawalk/core/counts/histogram.hpp"

#include <algorithm>
#include <utility>

#include "chromawalk/core/bits/bit_string.hpp"

namespace chromawalk::counts {

void Histogram::add_large(Bin bin) {
    large_.push_back(bin);
    if (large_.size() >= 2 * united_ + 1024) unite_large();
}

void Histogram::unite_large() {
    std::ranges::sort(large_, {}, &Bin::count);
    united_ = 0;
    for (const Bin bin : large_) {
        if (united_ > 0 && large_[united_ - 1].count == bin.count) {
            large_[united_ - 1].kmers += bin.kmers;
        } else {
            large_[united_++] = bin;
        }
    }
    large_.resize(united_);
}

std::span<const Histogram::Bin> Histogram::take_bins() {
    taken_.clear();
    for (unsigned index = 0; index < is_used_.size(); ++index) {
        for (std::uint64_t word = std::exchange(is_used_[index], 0); word != 0; word &= word - 1) {
            const unsigned count = 64 * index + bits::trailing_zeros(word);
            taken_.push_back({count, std::exchange(small_[count], 0)});
        }
    }
    unite_large();
    taken_.insert(taken_.end(), large_.begin(), large_.end());
    large_.clear();
    united_ = 0;
    return taken_;
}

Histogram::Summary Histogram::take_summary() {
    const std::span<const Bin> bins = take_bins();
    std::uint64_t sum = 0;
    std::uint64_t kmers = 0;
    for (const Bin bin : bins) {
        sum += bin.count * bin.kmers;
        kmers += bin.kmers;
    }
    std::uint64_t so_far = 0;
    for (const Bin bin : bins) {
        if (2 * (so_far += bin.kmers) >= kmers) return {sum, bin.count};
    }
    return {};
}

}  // namespace chromawalk::counts
