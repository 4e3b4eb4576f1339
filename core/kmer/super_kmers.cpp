#include "chromawalk/core/kmer/super_kmers.hpp"

#include <algorithm>

#include "chromawalk/core/hash.hpp"
#include "chromawalk/core/kmer/minimizers.hpp"

namespace chromawalk::kmer {

// Shorter minimizers give longer super-k-mers; 11 bases still give groups that fit a core's cache.
template <class Word>
SuperKmerSplitter<Word>::SuperKmerSplitter(unsigned k, std::uint32_t min_count)
    : k_(k),
      m_(std::min(k - 1, std::clamp(k / 2, 7U, 11U))),
      min_count_(min_count),
      recent_(1U << (k < 12 ? 17 : 12)) {}

template <class Word>
void SuperKmerSplitter<Word>::split(std::string_view letters, annotation::Label label, std::uint32_t copies,
                                    std::vector<SuperKmer<Word>>& out) {
    constexpr std::size_t kmers_at_once = 4096;  // all arrays stay in the first-level cache
    for (std::size_t begin = 0; begin + k_ <= letters.size(); begin += kmers_at_once) {
        encode(letters.substr(begin, kmers_at_once + k_ - 1), codes_);
        for_each_stretch(codes_, k_, [&](std::size_t, std::span<const Code> stretch) {
            split_stretch(stretch, label, copies, out);
        });
    }
}

template <class Word>
void SuperKmerSplitter<Word>::split_stretch(std::span<const Code> codes, annotation::Label label,
                                            std::uint32_t copies, std::vector<SuperKmer<Word>>& out) {
    bases_.assign(codes);
    order_mmers(bases_, m_, minimizers_);
    sliding_minimum(minimizers_, k_ - m_);

    // Runs of junctions with one minimizer. K-mer i lies between junctions i and i + 1.
    const auto junctions = static_cast<std::uint32_t>(minimizers_.size());
    ends_.resize(std::max<std::size_t>(ends_.size(), junctions));
    std::size_t runs = 0;
    for (std::uint32_t junction = 1; junction < junctions; ++junction) {
        ends_[runs] = junction;
        runs += minimizers_[junction] != minimizers_[junction - 1] ? 1 : 0;
    }
    ends_[runs++] = junctions;

    constexpr std::uint64_t tail_mask = bits::low_mask(2 * SuperKmer<Word>::max_more);
    std::uint32_t begin = 0;
    for (const std::uint32_t end : std::span(ends_).first(runs)) {
        const auto group = static_cast<Group>(mix(std::uint64_t{minimizers_[begin]}) >> 32);
        const std::uint32_t last = std::min(end, junctions - 1) - 1;
        for (std::uint32_t at = std::max(begin, 1U) - 1; at <= last; at += SuperKmer<Word>::max_more + 1) {
            const std::uint32_t more = std::min(last - at, SuperKmer<Word>::max_more);
            const auto tail = bases_.word<std::uint64_t>(at + k_, more);
            add({.first = bases_.word<Word>(at, k_),
                 .tail = tail & tail_mask,
                 .more = more & 63U,
                 .enters = at < begin,
                 .leaves = at + more + 1 == end,
                 .group = group,
                 .label = label},
                copies, out);
        }
        begin = end;
    }
}

template <class Word>
void SuperKmerSplitter<Word>::add(const SuperKmer<Word>& super_kmer, std::uint32_t copies,
                                  std::vector<SuperKmer<Word>>& out) {
    const std::uint64_t hash =
        mix(super_kmer.first + super_kmer.group + (std::uint64_t{super_kmer.tail} << 8));
    Recent& recent = recent_[hash & (recent_.size() - 1)];
    if (recent.super_kmer != super_kmer) recent = {super_kmer, 0};
    for (; copies > 0 && recent.copies < min_count_; --copies, ++recent.copies) out.push_back(super_kmer);
}

template class SuperKmerSplitter<std::uint64_t>;
template class SuperKmerSplitter<Uint128>;

}  // namespace chromawalk::kmer
