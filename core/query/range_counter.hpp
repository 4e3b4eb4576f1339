#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/query/count_kernels.hpp"
#include "chromawalk/core/query/tile_cache.hpp"

namespace chromawalk::query {

/// Counts up to 65,535 k-mers by label, for one range of labels at a time, whose counts stay in the nearest
/// cache. One thread's.
///
/// The tiles with the fewest intervals for their k-mers come first. Once the others have too few k-mers to
/// bring a label to the threshold, only labels that are already close to it are looked up in them (MaxScore).
class RangeCounter {
public:
    /// Of the bitmap of a range of labels.
    static constexpr std::uint32_t most_words = 256;

    RangeCounter(Label labels, const CountKernels& kernels) : labels_(labels), kernels_(kernels) {}

    /// Takes as many of the first `hits` as it can count together, and returns their number.
    std::size_t start(std::span<const kmer::Hit> hits, const TileCache& tiles);

    /// Of those hits.
    [[nodiscard]] std::uint32_t kmers() const { return kmers_; }

    /// Counts the labels of some `words` of a bitmap, which must come after those of the last call and lie
    /// within a multiple of `most_words`. Returns how many of them have at least `least`, from 1 to kmers().
    std::size_t count(Range words, std::uint32_t least);

    /// Keeps just those that have the most, if there are `enough` of them.
    bool keep_best(std::size_t enough);

    /// Calls `visit(label, its k-mers)` for those, in order, while that returns true.
    template <class Visit>
    void for_each_while(Visit visit) const {
        for (std::uint32_t index = 0; index < words_.size(); ++index) {
            for (std::uint32_t word = passing_[index]; word != 0; word &= word - 1) {
                const std::uint32_t offset = 32 * index + bits::trailing_zeros(word);
                if (!visit(static_cast<Label>(32 * words_.begin + offset), counts_[offset])) return;
            }
        }
    }

    /// A bit for each of those, if there are any.
    [[nodiscard]] std::span<const std::uint32_t> passing() const { return {passing_.data(), words_.size()}; }

private:
    /// The k-mers on the nodes of a tile before each offset. Padded to whole vectors.
    struct alignas(32) Weights : std::array<std::uint16_t, Tile::nodes + 16> {
        /// A k-mer on each of these nodes.
        void add(Range offsets);

        [[nodiscard]] std::uint16_t of(Interval interval) const {
            return static_cast<std::uint16_t>((*this)[interval.to()] - (*this)[interval.from()]);
        }
    };

    /// A tile with some of the k-mers.
    struct Term {
        Tile tile;
        const Weights* weights;
        std::uint64_t cost;         // of adding all of it, in single intervals
        const std::uint32_t* next;  // no single interval before it is still to come
    };

    [[nodiscard]] std::size_t find_passing(std::uint32_t least);
    [[nodiscard]] std::span<const std::uint32_t> singles_from_range(Term& term) const;
    [[nodiscard]] std::span<const Label> list_passing();
    void add_all(Term& term);
    void add_to_passing(Term& term);

    Label labels_;
    CountKernels kernels_;
    std::uint32_t kmers_ = 0;
    std::vector<Range> pieces_;
    std::vector<Weights> weights_;
    std::vector<Term> terms_;

    Range words_;
    bool has_counts_ = false;  // else all are 0
    alignas(64) std::array<std::uint16_t, 32 * most_words> counts_{};
    std::array<std::uint32_t, most_words> passing_{};
    std::vector<Label> candidates_ = std::vector<Label>(counts_.size());
    std::vector<std::uint32_t> places_ =
        std::vector<std::uint32_t>(counts_.size());  // among the singles, by candidate
};

}  // namespace chromawalk::query
