#include "chromawalk/core/index/label_counter.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "chromawalk/core/narrow.hpp"

#ifdef __AVX2__
#include <immintrin.h>
#endif

namespace chromawalk::index {

using annotation::Label;

LabelCounter::LabelCounter(Label labels)
    : by_label_(labels), marks_(labels), labels_(labels + 1), counts_(labels + 1) {}

std::span<const Match> LabelCounter::count(std::span<Term> terms, std::uint64_t least) {
    std::uint64_t total = 0;
    for (const Term& term : terms) total += term.kmers;
    matches_.clear();
    if (total < least) return matches_;
    auto left = narrow<std::int32_t>(total);
    const auto needed = static_cast<std::int32_t>(least);

    // The sets lie all over a batch's rows. Their starts are fetched while they are sorted.
    for (const Term& term : terms) {
        const std::span<const std::uint32_t> words = term.labels.words();
        for (std::size_t at = 0; at < std::min<std::size_t>(words.size(), 192); at += 16)
            __builtin_prefetch(&words[at], 0, 2);
    }

    // A label that is in none of the first sets can reach `least` only while enough k-mers are left. So the
    // first are those with the fewest labels for their k-mers.
    std::ranges::sort(terms, [](const Term& a, const Term& b) {
        return a.labels.size() * b.kmers < b.labels.size() * a.kmers;
    });
    std::size_t found = 0;
    for (; left >= needed; terms = terms.subspan(1)) {
        const auto kmers = static_cast<std::int32_t>(terms.front().kmers);
        terms.front().labels.for_each([&, counts = by_label_.data(), labels = labels_.data()](Label label) {
            labels[found] = label;
            found += std::exchange(counts[label], counts[label] + kmers) == 0 ? 1 : 0;
        });
        left -= kmers;
    }
    candidates_ = found;
    for (std::size_t i = 0; i < found; ++i) counts_[i] = std::exchange(by_label_[labels_[i]], 0);

    for (; !terms.empty() && candidates_ > 0; terms = terms.subspan(1)) {
        const auto kmers = static_cast<std::int32_t>(terms.front().kmers);
        left -= kmers;
        add_and_drop(terms.front().labels, kmers, needed - left);
    }
    for (std::size_t i = 0; i < candidates_; ++i) {
        if (counts_[i] >= needed) matches_.push_back({labels_[i], static_cast<std::uint64_t>(counts_[i])});
    }
    std::ranges::sort(matches_, {}, [](Match match) { return ~match.kmers << 32 | match.label; });
    return matches_;
}

void LabelCounter::add_and_drop(annotation::LabelSet set, std::int32_t kmers, std::int32_t least) {
    if (set.is_bitmap()) {
        add_and_drop<5>(set.words().data(), kmers, least);
        return;
    }
    // The list is spread out to a word per label: all of it or, if that is quicker, the candidates in it.
    std::uint32_t* marks = marks_.data();
    if (32 * candidates_ < set.size()) {
        for (const Label label : std::span(labels_).first(candidates_))
            marks[label] = set.contains(label) ? 1 : 0;
    } else {
        for (const Label label : std::span(labels_).first(candidates_)) marks[label] = 0;
        for (const Label label : set.words()) marks[label] = 1;
    }
    add_and_drop<0>(marks, kmers, least);
}

template <int Shift>
void LabelCounter::add_and_drop(const std::uint32_t* bitmap, std::int32_t kmers, std::int32_t least) {
    constexpr int bit_mask = (1 << Shift) - 1;
    Label* labels = labels_.data();
    std::int32_t* counts = counts_.data();
    const std::size_t candidates = candidates_;
    std::size_t kept = 0;
    std::size_t at = 0;
#ifdef __AVX2__
    // Eight candidates at a time: gather their bits, add, and move those that stay to the front.
    const auto lanes = [](auto* values) { return reinterpret_cast<__m256i*>(values); };
    for (; at + 8 <= candidates; at += 8) {
        const __m256i label = _mm256_loadu_si256(lanes(labels + at));
        const __m256i word =
            _mm256_i32gather_epi32(reinterpret_cast<const int*>(bitmap), _mm256_srli_epi32(label, Shift), 4);
        const __m256i bit = _mm256_and_si256(label, _mm256_set1_epi32(bit_mask));
        const __m256i has = _mm256_srai_epi32(_mm256_slli_epi32(_mm256_srlv_epi32(word, bit), 31), 31);
        const __m256i count = _mm256_add_epi32(_mm256_loadu_si256(lanes(counts + at)),
                                               _mm256_and_si256(has, _mm256_set1_epi32(kmers)));
        const auto stays = static_cast<unsigned>(
            _mm256_movemask_epi8(_mm256_cmpgt_epi32(count, _mm256_set1_epi32(least - 1))));
        const __m256i order =
            _mm256_srlv_epi32(_mm256_set1_epi32(static_cast<int>(_pext_u32(0x76543210, stays))),
                              _mm256_setr_epi32(0, 4, 8, 12, 16, 20, 24, 28));
        _mm256_storeu_si256(lanes(labels + kept), _mm256_permutevar8x32_epi32(label, order));
        _mm256_storeu_si256(lanes(counts + kept), _mm256_permutevar8x32_epi32(count, order));
        kept += std::popcount(stays) / 4;
    }
#endif
    for (; at < candidates; ++at) {
        const Label label = labels[kept] = labels[at];
        const std::int32_t count =
            counts[at] + static_cast<std::int32_t>(bitmap[label >> Shift] >> (label & bit_mask) & 1) * kmers;
        counts[kept] = count;
        kept += count >= least ? 1 : 0;
    }
    candidates_ = kept;
}

}  // namespace chromawalk::index
