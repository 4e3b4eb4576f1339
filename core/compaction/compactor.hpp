#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "chromawalk/core/compaction/fragment.hpp"
#include "chromawalk/core/compaction/junctions.hpp"

namespace chromawalk::compaction {

/// Turns the k-mers of a group into fragments, and collects those in blocks.
template <class Word>
class Compactor {
public:
    using TakeBlock = std::function<void(std::span<const std::uint32_t> words)>;

    Compactor(kmer::KmerSpec spec, annotation::Label labels, bool with_last_edges, TakeBlock take);

    void compact(const GroupKmers<Word>& kmers);

    /// Passes on the block in the making.
    void flush();

private:
    static constexpr std::uint32_t none = GroupKmers<Word>::none;
    static constexpr std::uint8_t no_letter = 4;

    void find_last_edges();
    void walk_from(std::uint32_t side);
    void add_fragment(std::span<const std::uint32_t> sides, std::array<bool, 2> open);
    void add_row(std::uint32_t index, std::uint32_t before);
    void add_marks(std::uint32_t side, std::uint16_t index);
    [[nodiscard]] std::uint32_t order_of(annotation::LabelSet labels) const;

    kmer::KmerSpec spec_;
    bool with_last_edges_;
    TakeBlock take_;
    const GroupKmers<Word>* kmers_ = nullptr;
    Junctions<Word> junctions_;
    std::vector<std::uint8_t> is_walked_;     // of each k-mer
    std::vector<std::uint8_t> is_target_;     // of each k-mer
    std::vector<std::uint8_t> last_letters_;  // of each side
    annotation::LabelSets changes_;
    RunWriter writer_;
    std::vector<Fragment::Mark> marks_;
    std::vector<std::uint32_t> block_;
    unsigned in_block_ = 0;
};

}  // namespace chromawalk::compaction
