#include "chromawalk/core/annotation/label_set.hpp"

#include <cstring>
#include <iterator>
#include <utility>

namespace chromawalk::annotation {
namespace {

void flip(std::span<std::uint32_t> bitmap, std::span<const Label> labels) {
    for (const Label label : labels) bitmap[label / 32] ^= 1U << (label % 32);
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

    std::uint32_t shared = 0;
    if (b.is_bitmap() || 16 * std::uint64_t{a.size()} < b.size()) {
        for (const Label label : a.words()) shared += b.contains(label) ? 1 : 0;
    } else {
        for (std::size_t i = 0, j = 0; i < a.size() && j < b.size();) {
            const Label in_a = a.words()[i];
            const Label in_b = b.words()[j];
            shared += in_a == in_b ? 1 : 0;
            i += in_a <= in_b ? 1 : 0;
            j += in_b <= in_a ? 1 : 0;
        }
    }
    return a.size() + b.size() - 2 * shared;
}

LabelSets::LabelSets(Label labels, std::span<const std::uint32_t> sizes, std::vector<std::uint32_t> words)
    : labels_(labels) {
    std::span<const std::uint32_t> rest = chunks_.emplace_back(std::move(words));
    sets_.reserve(sizes.size());
    for (const std::uint32_t size : sizes) {
        const std::uint32_t length = std::min(size, bitmap_words(labels));
        sets_.emplace_back(rest.first(length), size);
        rest = rest.subspan(length);
    }
}

LabelSet LabelSets::add(std::span<const Label> labels) {
    const auto size = static_cast<std::uint32_t>(labels.size());
    const std::span<std::uint32_t> words = allocate(std::min(size, bitmap_words(labels_)));
    if (size > words.size()) {
        flip(words, labels);
    } else {
        std::ranges::copy(labels, words.begin());
        if (!std::ranges::is_sorted(words)) std::ranges::sort(words);
    }
    return sets_.emplace_back(words, size);
}

LabelSet LabelSets::add(LabelSet set) {
    const std::span<std::uint32_t> words = allocate(set.words().size());
    std::ranges::copy(set.words(), words.begin());
    return sets_.emplace_back(words, set.size());
}

LabelSet LabelSets::add_difference(LabelSet a, LabelSet b) {
    if (a.size() > b.size()) std::swap(a, b);
    if (!b.is_bitmap()) {
        scratch_.resize(std::max<std::size_t>(scratch_.size(), a.size() + b.size()));
        return add(
            std::span(scratch_.begin(),
                      std::ranges::set_symmetric_difference(a.words(), b.words(), scratch_.begin()).out));
    }
    const std::uint32_t size = distance(a, b);
    const std::span<std::uint32_t> words = allocate(std::min(size, bitmap_words(labels_)));
    scratch_.resize(std::max(scratch_.size(), b.words().size()));
    const std::span<std::uint32_t> bitmap =
        size > words.size() ? words : std::span(scratch_).first(b.words().size());
    if (a.is_bitmap()) {
        std::ranges::transform(b.words(), a.words(), bitmap.begin(), std::bit_xor{});
    } else {
        std::ranges::copy(b.words(), bitmap.begin());
        flip(bitmap, a.words());
    }
    if (size == words.size()) {
        auto next = words.begin();
        LabelSet(bitmap, bitmap_words(labels_) + 1).for_each([&](Label label) { *next++ = label; });
    }
    return sets_.emplace_back(words, size);
}

void LabelSets::splice(LabelSets other) {
    sets_.insert(sets_.end(), other.sets_.begin(), other.sets_.end());
    std::ranges::move(other.chunks_, std::back_inserter(chunks_));
}

void LabelSets::clear() {
    sets_.clear();
    if (chunks_.empty()) return;
    chunks_.resize(1);
    chunks_.front().clear();
}

std::span<std::uint32_t> LabelSets::allocate(std::size_t words) {
    constexpr std::size_t chunk_words = 1U << 13;
    if (chunks_.empty() || chunks_.back().capacity() - chunks_.back().size() < words) {
        chunks_.emplace_back().reserve(std::max(chunk_words, 4 * words));
    }
    std::vector<std::uint32_t>& chunk = chunks_.back();
    chunk.resize(chunk.size() + words);
    return std::span(chunk).last(words);
}

std::vector<std::vector<std::uint32_t>> columns_of(const LabelSets& rows) {
    std::vector<std::vector<std::uint32_t>> columns(rows.label_count());
    for (std::uint32_t row = 0; row < rows.size(); ++row) {
        rows[row].for_each([&](Label label) { columns[label].push_back(row); });
    }
    return columns;
}

}  // namespace chromawalk::annotation
