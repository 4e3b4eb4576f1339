#include "chromawalk/core/kmer/group_kmers.hpp"

#include <algorithm>

namespace chromawalk::kmer {

template <class Word>
void GroupKmers<Word>::assign(std::span<const SuperKmer<Word>> super_kmers) {
    kmers_.reset(std::min<std::size_t>(12 * super_kmers.size(), 1024));
    vertices_.clear();
    counts_.clear();
    classes_.assign(1, {0, absent, 0});
    for (const SuperKmer<Word>& super_kmer : super_kmers) add(super_kmer);
    turn_classes_into_sets();
}

template <class Word>
void GroupKmers<Word>::add(const SuperKmer<Word>& super_kmer) {
    const unsigned k = spec_.k;
    const Word mask = (Word{1} << (2 * k)) - 1;
    Word forward = super_kmer.first;
    Word reverse = reverse_complement(forward, k);
    std::uint64_t tail = super_kmer.tail;
    for (unsigned i = 0; i <= super_kmer.more; ++i, tail >>= 2) {
        const bool flipped = spec_.canonical && reverse < forward;
        const std::uint32_t index = kmers_.insert(flipped ? reverse : forward);
        if (index == vertices_.size()) {
            const unsigned enters = i == 0 ? super_kmer.enters : 0U;
            const unsigned leaves = i == super_kmer.more ? super_kmer.leaves : 0U;
            vertices_.push_back(
                {0, static_cast<std::uint8_t>(flipped ? leaves | enters << 1 : enters | leaves << 1)});
        }
        if (min_count_ == 1 || seen_enough(index, super_kmer.label)) {
            vertices_[index].set = refine(vertices_[index].set, super_kmer.label);
        }
        forward = forward >> 2 | Word{tail & 3} << (2 * k - 2);
        reverse = (reverse << 2 | (~tail & 3)) & mask;
    }
}

template <class Word>
bool GroupKmers<Word>::seen_enough(std::uint32_t index, annotation::Label label) {
    if (index == counts_.size()) counts_.push_back({label, 0});
    if (counts_[index].label != label) counts_[index] = {label, 0};
    return ++counts_[index].times == min_count_;
}

template <class Word>
std::uint32_t GroupKmers<Word>::refine(std::uint32_t parent, annotation::Label label) {
    const Class& known = classes_[parent];
    if (known.label == label) return parent;
    if (classes_[known.latest_child].label == label) return known.latest_child;
    const auto child = classes_[parent].latest_child = static_cast<std::uint32_t>(classes_.size());
    classes_.push_back({parent, label, 0});
    return child;
}

template <class Word>
void GroupKmers<Word>::turn_classes_into_sets() {
    // From here on, `latest_child` holds the index of the class's set.
    for (const Vertex& vertex : vertices_) classes_[vertex.set].latest_child = absent;
    sets_.clear();
    for (Vertex& vertex : vertices_) {
        std::uint32_t& set = classes_[vertex.set].latest_child;
        if (set == absent && vertex.set != 0) {
            labels_.clear();
            for (std::uint32_t at = vertex.set; at != 0; at = classes_[at].parent)
                labels_.push_back(classes_[at].label);
            std::ranges::reverse(labels_);
            set = static_cast<std::uint32_t>(sets_.size());
            sets_.add(labels_);
        }
        vertex.set = set;
    }
}

template class GroupKmers<std::uint64_t>;
template class GroupKmers<Uint128>;

}  // namespace chromawalk::kmer
