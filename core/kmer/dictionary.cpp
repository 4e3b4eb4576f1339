#include "chromawalk/core/kmer/dictionary.hpp"

#include <algorithm>
#include <utility>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/kmer/minimizers.hpp"
#include "chromawalk/core/radix_sort.hpp"

namespace chromawalk::kmer {

// A shorter minimizer needs fewer entries, but must stay rare in a random text of this size.
DictionaryShape DictionaryShape::choose(unsigned k, std::uint64_t nodes, std::uint64_t text_size) {
    const unsigned position_width = bits::width_below(text_size);
    const unsigned m = std::min({(position_width / 2 + 1) | 1U, (k - 1) | 1U, 31U});
    return {m, 2 * nodes / (k - m + 2) + 1, position_width};
}

std::vector<DictionaryEntry> TextBlock::entries(const DictionaryShape& shape, unsigned k) const {
    const unsigned window = k - shape.m + 1;
    std::vector<std::uint32_t> orders;
    order_mmers(bases, shape.m, orders);
    std::vector<std::uint32_t> minima = orders;
    sliding_minimum(minima, window);

    // An m-mer is an entry if it equals the highest minimum of the k-mers over it. That keeps all ties, so a
    // query may break them either way. Inverting the bits turns that sliding maximum into a minimum.
    std::vector<std::uint32_t> highest(orders.size() + window - 1, ~0U);
    for (std::size_t at = 0; at < minima.size(); ++at)
        highest[at + window - 1] = kmer_starts[at] ? ~minima[at] : ~0U;
    sliding_minimum(highest, window);

    std::vector<DictionaryEntry> entries;
    const std::uint64_t end = std::min<std::uint64_t>(own.end - around.begin, orders.size());
    for (std::uint64_t at = own.begin - around.begin; at < end; ++at) {
        if (orders[at] != ~highest[at]) continue;
        entries.push_back({shape.bucket_of(canonical_mmer(bases.forward(at), shape.m)),
                           around.begin + at,
                           {context(bases, at, shape.m, 0), context(bases, at, shape.m, 1)}});
    }
    return entries;
}

DictionaryCode DictionaryCode::encode(const DictionaryShape& shape, Range buckets,
                                      std::vector<DictionaryEntry> entries) {
    radix_sort(entries, [](const DictionaryEntry& entry) { return entry.bucket; });
    DictionaryCode code;
    const auto append = [&](std::span<const DictionaryEntry> bucket) {
        for (const DictionaryEntry& entry : bucket) {
            code.bounds.append_bit(true);
            code.positions.append(entry.position, shape.position_width);
        }
    };
    auto next = entries.begin();
    for (std::uint64_t number = buckets.begin; number < buckets.end; ++number) {
        const auto begin = next;
        while (next != entries.end() && next->bucket == number) ++next;
        const std::span bucket(begin, next);
        if (bucket.size() <= DictionaryShape::most_unsorted) {
            if (bucket.size() > 1) std::ranges::sort(bucket, {}, &DictionaryEntry::position);
            append(bucket);
        } else {
            for (const unsigned half : {0U, 1U}) {
                std::ranges::sort(bucket, [half](const DictionaryEntry& a, const DictionaryEntry& b) {
                    return a.contexts[half] == b.contexts[half]
                               ? a.position < b.position
                               : context_less(a.contexts[half], b.contexts[half]);
                });
                append(bucket);
            }
        }
        code.bounds.append_bit(false);
    }
    return code;
}

Dictionary::Dictionary(const DictionaryShape& shape, Range buckets, DictionaryCode code)
    : first_(buckets.begin),
      width_(shape.position_width),
      bounds_(code.bounds),
      positions_(std::move(code.positions)),
      bits_per_bucket_((bounds_.size() << 16) / buckets.size()) {
    if (bounds_.size() - bounds_.ones() != buckets.size() || positions_.size() != bounds_.ones() * width_) {
        throw Inconsistent("the dictionary's buckets do not fit its positions");
    }
}

}  // namespace chromawalk::kmer
