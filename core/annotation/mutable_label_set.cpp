#include "chromawalk/core/annotation/mutable_label_set.hpp"

#include <cassert>
#include <utility>

#include "chromawalk/core/bits/bit_string.hpp"

namespace chromawalk::annotation {

MutableLabelSet::MutableLabelSet(Label labels)
    : bitmap_(bitmap_words(labels)),
      touched_(divide_up(bitmap_.size(), 64)),
      summary_(divide_up(touched_.size(), 64)),
      list_(bitmap_.size()) {}

template <class Visit>
void MutableLabelSet::for_each_touched(Visit visit) {
    const auto filter = [](std::uint64_t& word, std::uint32_t first, auto is_kept) {
        std::uint64_t kept = 0;
        for (std::uint64_t left = word; left != 0; left &= left - 1) {
            const unsigned bit = bits::trailing_zeros(left);
            kept |= std::uint64_t{is_kept(first + bit)} << bit;
        }
        word = kept;
        return kept != 0;
    };
    for (std::uint32_t top = 0; top < summary_.size(); ++top) {
        filter(summary_[top], 64 * top, [&](std::uint32_t middle) {
            return filter(touched_[middle], 64 * middle, [&](std::uint32_t index) {
                visit(index);
                return bitmap_[index] != 0;
            });
        });
    }
}

void MutableLabelSet::insert(LabelSet set) {
    const auto insert_bits = [&](std::uint32_t index, std::uint32_t word) {
        size_ += bits::popcount(word & ~bitmap_[index]);
        bitmap_[index] |= word;
        touch(index);
    };
    if (set.is_bitmap()) {
        for (std::uint32_t index = 0; index < bitmap_.size(); ++index) insert_bits(index, set.words()[index]);
    } else {
        for (const Label label : set.words()) insert_bits(label / 32, 1U << (label % 32));
    }
}

void MutableLabelSet::move_to(std::vector<Label>& labels) {
    labels.resize(size_);
    Label* next = labels.data();
    for_each_touched([&](std::uint32_t index) {
        for (std::uint32_t word = std::exchange(bitmap_[index], 0); word != 0; word &= word - 1)
            *next++ = 32 * index + bits::trailing_zeros(word);
    });
    size_ = 0;
}

void MutableLabelSet::clear() {
    for_each_touched([&](std::uint32_t index) { bitmap_[index] = 0; });
    size_ = 0;
}

LabelSet MutableLabelSet::view() {
    if (size_ > bitmap_.size()) return {bitmap_, size_};
    Label* next = list_.data();
    for_each_touched([&](std::uint32_t index) {
        for (std::uint32_t word = bitmap_[index]; word != 0; word &= word - 1)
            *next++ = 32 * index + bits::trailing_zeros(word);
    });
    assert(next == list_.data() + size_);
    return {std::span(list_).first(size_), size_};
}

}  // namespace chromawalk::annotation
