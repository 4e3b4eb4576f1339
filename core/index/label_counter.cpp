#include "chromawalk/core/index/label_counter.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace chromawalk::index {

std::span<const Match> LabelCounter::count(std::span<Term> terms, std::uint64_t least) {
    std::uint64_t left = 0;
    for (const Term& term : terms) left += term.kmers;
    matches_.clear();
    if (left < least) return matches_;

    // A label that is in none of the small sets can reach `least` only while enough k-mers are left.
    std::ranges::sort(terms, {}, [](const Term& term) { return term.labels.size(); });
    for (const Term& term : terms) {
        if (left >= least) {
            term.labels.for_each([&](annotation::Label label) {
                if (counts_[label] == 0) candidates_.push_back(label);
                counts_[label] += term.kmers;
            });
        } else {
            add_to_candidates(term);
        }
        left -= term.kmers;
        if (left < least) drop_below(least - left);
    }

    for (const annotation::Label label : candidates_)
        matches_.push_back({label, std::exchange(counts_[label], 0)});
    candidates_.clear();
    std::ranges::sort(
        matches_, [](Match a, Match b) { return std::tie(b.kmers, a.label) < std::tie(a.kmers, b.label); });
    return matches_;
}

void LabelCounter::add_to_candidates(const Term& term) {
    if (term.labels.is_bitmap() || 16 * candidates_.size() < term.labels.size()) {
        for (const annotation::Label label : candidates_)
            counts_[label] += term.labels.contains(label) ? term.kmers : 0;
    } else {
        for (const annotation::Label label : term.labels.words())
            counts_[label] += counts_[label] != 0 ? term.kmers : 0;
    }
}

void LabelCounter::drop_below(std::uint64_t least) {
    std::size_t kept = 0;
    for (const annotation::Label label : candidates_) {
        const bool keep = counts_[label] >= least;
        counts_[label] = keep ? counts_[label] : 0;
        candidates_[kept] = label;
        kept += keep ? 1 : 0;
    }
    candidates_.resize(kept);
}

}  // namespace chromawalk::index
