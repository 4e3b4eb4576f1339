#pragma once

#include <cstdint>
#include <vector>

#include "chromawalk/core/annotation/label_set.hpp"

namespace chromawalk::annotation {

/// A set of labels that changes in constant time. Listing or clearing it takes time in proportion to what was
/// put in, however many labels there are.
class MutableLabelSet {
public:
    explicit MutableLabelSet(Label labels);

    [[nodiscard]] std::uint32_t size() const { return size_; }
    [[nodiscard]] bool empty() const { return size_ == 0; }

    /// Adds a label that the set lacks, or removes one that it has.
    void flip(Label label) {
        const std::uint32_t word = bitmap_[label / 32] ^= 1U << (label % 32);
        size_ += 2 * (word >> (label % 32) & 1) - 1;
        touch(label / 32);
    }

    void flip(std::span<const Label> labels) {
        for (const Label label : labels) flip(label);
    }

    [[nodiscard]] bool contains(Label label) const { return (bitmap_[label / 32] >> (label % 32) & 1) != 0; }

    void insert(LabelSet set);
    void clear();

    /// Lists it in `labels`, and clears it.
    void move_to(std::vector<Label>& labels);

    /// Valid until the next call.
    [[nodiscard]] LabelSet view();

private:
    void touch(std::uint32_t word) {
        touched_[word / 64] |= std::uint64_t{1} << (word % 64);
        summary_[word / 4096] |= std::uint64_t{1} << (word / 64 % 64);
    }

    /// Calls `visit(index)` for the touched words of the bitmap, and forgets those that are 0 afterwards.
    template <class Visit>
    void for_each_touched(Visit visit);

    std::vector<std::uint32_t> bitmap_;
    std::vector<std::uint64_t> touched_;  // a bit for each word of `bitmap_` that may not be 0
    std::vector<std::uint64_t> summary_;  // likewise for `touched_`
    std::vector<Label> list_;
    std::uint32_t size_ = 0;
};

}  // namespace chromawalk::annotation
