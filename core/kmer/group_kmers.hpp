#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/kmer/super_kmers.hpp"
#include "chromawalk/core/numbering.hpp"

namespace chromawalk::kmer {

/// The distinct k-mers of one group, and their distinct label sets.
/// Labels arrive in order, and each splits the classes of k-mers that have agreed so far. So sets are never
/// hashed or compared, and an occurrence costs constant time.
template <class Word>
class GroupKmers {
public:
    static constexpr std::uint32_t absent = Numbering<Word>::absent;

    struct Vertex {
        std::uint32_t set;  // `absent` if no label has the k-mer `min_count` times
        std::uint8_t
            elsewhere;  // bit 0 or 1: the first or last junction of its representative is in another group
    };

    GroupKmers(KmerSpec spec, annotation::Label labels, std::uint32_t min_count)
        : spec_(spec), min_count_(min_count), sets_(labels) {}

    /// `super_kmers` are those of one group, with ascending labels.
    void assign(std::span<const SuperKmer<Word>> super_kmers);

    [[nodiscard]] std::uint32_t size() const { return kmers_.size(); }
    [[nodiscard]] Word kmer(std::uint32_t index) const { return kmers_.key(index); }
    [[nodiscard]] Vertex vertex(std::uint32_t index) const { return vertices_[index]; }
    [[nodiscard]] const annotation::LabelSets& sets() const { return sets_; }

    /// The index of a representative that has a label, or `absent`.
    [[nodiscard]] std::uint32_t find(Word representative) const {
        const std::uint32_t index = kmers_.find(representative);
        return index != absent && vertices_[index].set != absent ? index : absent;
    }

private:
    /// The labels of `parent`, and `label`. Class 0 has none.
    struct Class {
        std::uint32_t parent;
        annotation::Label label;
        std::uint32_t latest_child;
    };

    struct Count {
        annotation::Label label;
        std::uint32_t times;
    };

    void add(const SuperKmer<Word>& super_kmer);
    [[nodiscard]] bool seen_enough(std::uint32_t index, annotation::Label label);
    [[nodiscard]] std::uint32_t refine(std::uint32_t parent, annotation::Label label);
    void turn_classes_into_sets();

    KmerSpec spec_;
    std::uint32_t min_count_;
    Numbering<Word> kmers_;
    std::vector<Vertex> vertices_;
    std::vector<Count> counts_;
    std::vector<Class> classes_;
    std::vector<annotation::Label> labels_;
    annotation::LabelSets sets_;
};

}  // namespace chromawalk::kmer
