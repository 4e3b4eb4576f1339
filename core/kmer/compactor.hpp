#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/kmer/digest.hpp"
#include "chromawalk/core/kmer/fragment.hpp"
#include "chromawalk/core/kmer/junctions.hpp"

namespace chromawalk::kmer {

/// An end at which a path leaves its group through `kmer`. The other group reports the same k-mer.
template <class Word>
struct Border {
    Word kmer;
    End end;

    [[nodiscard]] std::uint64_t key() const { return mix(kmer) >> 32; }
};

/// Turns the super-k-mers of one group into fragments. The result depends on the (k-mer, label) pairs alone,
/// not on the sequences that held them or on their order.
template <class Word>
class Compactor {
public:
    Compactor(KmerSpec spec, annotation::Label labels, std::uint32_t min_count)
        : spec_(spec), kmers_(spec, labels, min_count), junctions_(spec), tallies_(labels) {}

    /// `super_kmers` are all those of one group, with ascending labels.
    void compact(std::span<const SuperKmer<Word>> super_kmers);

    // The last group's results.
    [[nodiscard]] std::span<const Fragment> fragments() const { return fragments_; }
    [[nodiscard]] std::span<const Link> links() const { return links_; }
    [[nodiscard]] std::span<const Border<Word>> borders() const { return borders_; }
    [[nodiscard]] const annotation::LabelSets& label_sets() const { return kmers_.sets(); }
    [[nodiscard]] std::vector<LastEdge> last_edges() const;

    // Over all groups so far: the k-mers, and each label's.
    [[nodiscard]] std::uint64_t kmer_count() const { return kmer_count_; }
    [[nodiscard]] std::span<const Tally> tallies() const { return tallies_; }

private:
    static constexpr std::uint32_t none = Junctions<Word>::none;

    struct Place {
        std::uint32_t fragment;
        std::int32_t offset;
    };

    [[nodiscard]] bool is_ghost(std::uint32_t index) const {
        return (kmers_.vertex(index).elsewhere & 1) != 0;
    }
    [[nodiscard]] bool leaves_group(std::uint32_t side) const {
        return (kmers_.vertex(side / 2).elsewhere >> (side % 2) & 1) != 0;
    }
    [[nodiscard]] std::uint32_t same_labels_past(std::uint32_t side) const;
    [[nodiscard]] Word leaving_by(std::uint32_t side) const;
    void find_starts();
    void walk_from(std::uint32_t side);
    [[nodiscard]] std::uint32_t add_fragment(std::uint32_t side);
    void connect_ends();

    KmerSpec spec_;
    Group group_ = 0;
    GroupKmers<Word> kmers_;
    Junctions<Word> junctions_;
    std::vector<std::uint32_t> starts_;
    std::vector<Place> places_;               // of each k-mer
    std::vector<std::uint32_t> outer_sides_;  // of each end
    std::vector<Tally> set_tallies_;
    std::vector<Fragment> fragments_;
    std::vector<Link> links_;
    std::vector<Border<Word>> borders_;
    std::vector<Tally> tallies_;
    std::uint64_t kmer_count_ = 0;
};

}  // namespace chromawalk::kmer
