#include "chromawalk/core/index/label_counter.hpp"

#include <algorithm>
#include <utility>

namespace chromawalk::index {

using annotation::Label;

std::span<const Match> LabelCounter::count(std::span<Term> terms, std::uint64_t least) {
    std::uint64_t left = 0;
    for (const Term& term : terms) left += term.kmers;
    candidates_.clear();

    // A label that is in none of the smallest sets can reach `least` only while enough k-mers are left.
    std::ranges::sort(terms, {}, [](const Term& term) { return term.labels.size(); });
    for (; left >= least; left -= terms.front().kmers, terms = terms.subspan(1)) {
        terms.front().labels.for_each([&, kmers = terms.front().kmers](Label label) {
            if (counts_[label] == 0) candidates_.push_back({label, 0});
            counts_[label] += kmers;
        });
    }
    for (Match& candidate : candidates_) candidate.kmers = std::exchange(counts_[candidate.label], 0);

    for (const Term& term : terms) {
        if (candidates_.empty()) break;
        left -= term.kmers;
        add_and_drop(term, least - left);
    }
    std::erase_if(candidates_, [least](Match candidate) { return candidate.kmers < least; });
    std::ranges::sort(candidates_, [](Match a, Match b) {
        return a.kmers != b.kmers ? a.kmers > b.kmers : a.label < b.label;
    });
    return candidates_;
}

void LabelCounter::add_and_drop(const Term& term, std::uint64_t least) {
    const auto update = [&, kmers = term.kmers](auto has) {
        Match* kept = candidates_.data();
        for (Match candidate : candidates_) {
            candidate.kmers += has(candidate.label) * kmers;
            *kept = candidate;
            kept += candidate.kmers >= least ? 1 : 0;
        }
        candidates_.resize(kept - candidates_.data());
    };
    if (term.labels.is_bitmap()) {
        update([words = term.labels.words().data()](Label label) {
            return words[label / 32] >> (label % 32) & 1;
        });
    } else if (24 * candidates_.size() < term.labels.size()) {
        update([&](Label label) { return term.labels.contains(label) ? 1U : 0U; });
    } else {
        for (const Label label : term.labels.words()) marked_[label] = 1;
        update([marked = marked_.data()](Label label) { return marked[label]; });
        for (const Label label : term.labels.words()) marked_[label] = 0;
    }
}

}  // namespace chromawalk::index
