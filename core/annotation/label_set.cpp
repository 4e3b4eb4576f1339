#include "chromawalk/core/annotation/label_set.hpp"

#include <cstring>
#include <functional>
#include <iterator>
#include <utility>

#include "chromawalk/core/annotation/sorted_lists.hpp"

namespace chromawalk::annotation {
namespace {

void flip(std::span<std::uint32_t> bitmap, std::span<const Label> labels) {
    for (const Label label : labels) bitmap[label / 32] ^= 1U << (label % 32);
}

/// Writes the bitmap `b`, with the bits of `a` brought in by `operation`.
template <class Operation>
void combine_with_bitmap(LabelSet a, LabelSet b, Operation operation, std::span<std::uint32_t> out) {
    if (a.is_bitmap()) {
        std::ranges::transform(b.words(), a.words(), out.begin(), operation);
        return;
    }
    std::ranges::copy(b.words(), out.begin());
    for (const Label label : a.words()) out[label / 32] = operation(out[label / 32], 1U << (label % 32));
}

std::uint32_t bitmap_distance(std::span<const std::uint32_t> a, std::span<const std::uint32_t> b) {
    int differing = 0;
    std::size_t index = 0;
    for (; index + 2 <= a.size(); index += 2) {
        std::uint64_t wide_a = 0;
        std::uint64_t wide_b = 0;
        std::memcpy(&wide_a, &a[index], sizeof wide_a);
        std::memcpy(&wide_b, &b[index], sizeof wide_b);
        differing += std::popcount(wide_a ^ wide_b);
    }
    if (index < a.size()) differing += std::popcount(a[index] ^ b[index]);
    return static_cast<std::uint32_t>(differing);
}

}  // namespace

std::vector<Label> LabelSet::to_vector() const {
    std::vector<Label> labels;
    labels.reserve(size_);
    for_each([&](Label label) { labels.push_back(label); });
    return labels;
}

std::uint32_t distance(LabelSet a, LabelSet b) {
    if (a.size() > b.size()) std::swap(a, b);
    if (a.is_bitmap()) return bitmap_distance(a.words(), b.words());

    std::size_t shared = 0;
    if (b.is_bitmap() || 64 * std::uint64_t{a.size()} < b.size()) {
        for (const Label label : a.words()) shared += b.contains(label) ? 1 : 0;
    } else {
        shared = sorted_lists::count_shared(a.words(), b.words());
    }
    return static_cast<std::uint32_t>(a.size() + b.size() - 2 * shared);
}

LabelSets::LabelSets(Label labels, std::span<const std::uint32_t> sizes, std::vector<std::uint32_t> words)
    : labels_(labels) {
    std::span<const std::uint32_t> rest = adopted_.emplace_back(std::move(words));
    sets_.reserve(sizes.size());
    for (const std::uint32_t size : sizes) {
        const std::uint32_t length = std::min(size, bitmap_words(labels));
        sets_.emplace_back(rest.first(length), size);
        rest = rest.subspan(length);
    }
}

LabelSet LabelSets::add(std::span<const Label> labels) {
    const std::span<std::uint32_t> words = room(std::min<std::size_t>(labels.size(), bitmap_words(labels_)));
    if (labels.size() > words.size()) {
        std::ranges::fill(words, 0);
        flip(words, labels);
    } else {
        std::ranges::copy(labels, words.begin());
        if (!std::ranges::is_sorted(words)) std::ranges::sort(words);
    }
    return keep(static_cast<std::uint32_t>(labels.size()));
}

LabelSet LabelSets::add(LabelSet set) {
    std::ranges::copy(set.words(), room(set.words().size()).begin());
    return keep(set.size());
}

LabelSet LabelSets::add_difference(LabelSet a, LabelSet b) {
    if (a.size() > b.size()) std::swap(a, b);
    if (!b.is_bitmap()) {
        Label* list = room(a.size() + b.size()).data();
        return keep_list({list, sorted_lists::combine<false>(a.words(), b.words(), list)});
    }
    const std::span<std::uint32_t> bitmap = room(b.words().size());
    combine_with_bitmap(a, b, std::bit_xor{}, bitmap);
    const std::uint32_t size = distance(a, b);
    if (size <= bitmap.size()) {
        scratch_.assign(bitmap.begin(), bitmap.end());
        auto next = bitmap.begin();
        LabelSet(scratch_, bitmap_words(labels_) + 1).for_each([&](Label label) { *next++ = label; });
    }
    return keep(size);
}

LabelSet LabelSets::add_union(LabelSet a, LabelSet b) {
    if (a.size() > b.size()) std::swap(a, b);
    if (!b.is_bitmap()) {
        Label* list = room(a.size() + b.size()).data();
        return keep_list({list, sorted_lists::combine<true>(a.words(), b.words(), list)});
    }
    combine_with_bitmap(a, b, std::bit_or{}, room(b.words().size()));
    return keep(static_cast<std::uint32_t>((std::uint64_t{a.size()} + b.size() + distance(a, b)) / 2));
}

void LabelSets::splice(LabelSets other) {
    sets_.insert(sets_.end(), other.sets_.begin(), other.sets_.end());
    std::ranges::move(other.chunks_, std::back_inserter(chunks_));
    std::ranges::move(other.adopted_, std::back_inserter(adopted_));
}

void LabelSets::clear() {
    sets_.clear();
    adopted_.clear();
    if (chunks_.empty()) return;
    chunks_.resize(1);
    free_ = {chunks_.front().words.get(), chunks_.front().size};
}

std::span<std::uint32_t> LabelSets::room(std::size_t words) {
    constexpr std::size_t chunk_words = 1U << 13;
    if (chunks_.empty() || free_.size() < words) {
        const std::size_t size = std::max(chunk_words, 4 * words);
        chunks_.push_back({std::make_unique_for_overwrite<std::uint32_t[]>(size), size});
        free_ = {chunks_.back().words.get(), size};
    }
    return free_.first(words);
}

LabelSet LabelSets::keep(std::uint32_t size) {
    const std::span<const std::uint32_t> words = free_.first(std::min(size, bitmap_words(labels_)));
    free_ = free_.subspan(words.size());
    return sets_.emplace_back(words, size);
}

LabelSet LabelSets::keep_list(std::span<Label> list) {
    if (list.size() > bitmap_words(labels_)) {
        scratch_.assign(bitmap_words(labels_), 0);
        flip(scratch_, list);
        std::ranges::copy(scratch_, list.begin());
    }
    return keep(static_cast<std::uint32_t>(list.size()));
}

std::vector<std::vector<std::uint32_t>> columns_of(const LabelSets& rows) {
    std::vector<std::vector<std::uint32_t>> columns(rows.label_count());
    for (std::uint32_t row = 0; row < rows.size(); ++row) {
        rows[row].for_each([&](Label label) { columns[label].push_back(row); });
    }
    return columns;
}

}  // namespace chromawalk::annotation
