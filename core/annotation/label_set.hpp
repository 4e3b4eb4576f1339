#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace chromawalk::annotation {

/// A column of the annotation: labels are numbered in input order.
using Label = std::uint32_t;

/// A row of the annotation: a run of consecutive nodes with equal labels.
using RowId = std::uint64_t;

/// The words of a bitmap over `labels` labels.
[[nodiscard]] constexpr std::uint32_t bitmap_words(Label labels) {
    return labels / 32 + 1;
}

/// A view of some labels: an ascending list or, once that would be longer than it, a bitmap.
/// The form follows from the size, so equal sets have equal words.
class LabelSet {
public:
    LabelSet() = default;
    LabelSet(std::span<const std::uint32_t> words, std::uint32_t size)
        : data_(words.data()), word_count_(static_cast<std::uint32_t>(words.size())), size_(size) {}

    [[nodiscard]] std::uint32_t size() const { return size_; }
    [[nodiscard]] bool empty() const { return size_ == 0; }
    [[nodiscard]] bool is_bitmap() const { return size_ > word_count_; }
    [[nodiscard]] std::span<const std::uint32_t> words() const { return {data_, word_count_}; }

    [[nodiscard]] bool contains(Label label) const {
        return is_bitmap() ? ((data_[label / 32] >> (label % 32)) & 1) != 0
                           : std::ranges::binary_search(words(), label);
    }

    /// The least label; there must be one.
    [[nodiscard]] Label front() const {
        if (!is_bitmap()) return data_[0];
        Label index = 0;
        while (data_[index] == 0) ++index;
        return 32 * index + static_cast<Label>(std::countr_zero(data_[index]));
    }

    /// Visits the labels in ascending order.
    template <class Visit>
    void for_each(Visit visit) const {
        if (!is_bitmap()) {
            for (const Label label : words()) visit(label);
            return;
        }
        for (std::uint32_t index = 0; index < word_count_; ++index) {
            for (std::uint32_t word = data_[index]; word != 0; word &= word - 1) {
                visit(32 * index + static_cast<Label>(std::countr_zero(word)));
            }
        }
    }

    [[nodiscard]] std::vector<Label> to_vector() const;

    friend bool operator==(LabelSet a, LabelSet b) {
        return a.size_ == b.size_ && std::ranges::equal(a.words(), b.words());
    }

private:
    const std::uint32_t* data_ = nullptr;
    std::uint32_t word_count_ = 0;
    std::uint32_t size_ = 0;
};

/// The number of labels in just one of the sets.
[[nodiscard]] std::uint32_t distance(LabelSet a, LabelSet b);

/// A sequence of label sets, and their storage. A view stays valid until clear(), also across moves.
class LabelSets {
public:
    /// All sets are subsets of the labels below `labels`.
    explicit LabelSets(Label labels) : labels_(labels) {}
    LabelSets(LabelSets&&) = default;
    LabelSets& operator=(LabelSets&&) = default;
    LabelSets(const LabelSets&) = delete;
    LabelSets& operator=(const LabelSets&) = delete;
    ~LabelSets() = default;

    /// The sets whose words stand one after the other in `words`.
    LabelSets(Label labels, std::span<const std::uint32_t> sizes, std::vector<std::uint32_t> words);

    [[nodiscard]] Label label_count() const { return labels_; }
    [[nodiscard]] std::size_t size() const { return sets_.size(); }
    [[nodiscard]] LabelSet operator[](std::size_t index) const { return sets_[index]; }
    [[nodiscard]] auto begin() const { return sets_.begin(); }
    [[nodiscard]] auto end() const { return sets_.end(); }

    /// Appends distinct labels, given in any order.
    LabelSet add(std::span<const Label> labels);
    LabelSet add(LabelSet set);

    /// Appends the labels that are in just one of the sets.
    LabelSet add_difference(LabelSet a, LabelSet b);

    LabelSet add_union(LabelSet a, LabelSet b);

    /// Appends the sets of `other` without copying their words.
    void splice(LabelSets other);

    /// Makes the sequence `sets`, which view this object's storage.
    void rearrange(std::vector<LabelSet> sets) { sets_ = std::move(sets); }

    void clear();

private:
    struct Chunk {
        std::unique_ptr<std::uint32_t[]> words;
        std::size_t size;
    };

    /// Where the next set is written. It is then kept, as it is or from a list of any length.
    [[nodiscard]] std::span<std::uint32_t> room(std::size_t words);
    LabelSet keep(std::uint32_t size);
    LabelSet keep_list(std::span<Label> list);

    Label labels_;
    std::vector<LabelSet> sets_;
    std::vector<Chunk> chunks_;
    std::span<std::uint32_t> free_;  // the rest of one of them
    std::vector<std::vector<std::uint32_t>> adopted_;
    std::vector<std::uint32_t> scratch_;
};

/// For each label, the indices of the sets that have it.
[[nodiscard]] std::vector<std::vector<std::uint32_t>> columns_of(const LabelSets& rows);

}  // namespace chromawalk::annotation
