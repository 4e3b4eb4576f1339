#include "chromawalk/core/compaction/compactor.hpp"

#include <algorithm>
#include <utility>

#include "chromawalk/core/hash.hpp"

namespace chromawalk::compaction {

template <class Word>
Compactor<Word>::Compactor(kmer::KmerSpec spec, annotation::Label labels, bool with_last_edges,
                           TakeBlock take)
    : spec_(spec),
      with_last_edges_(with_last_edges),
      take_(std::move(take)),
      changes_(labels),
      writer_(spec.k) {}

template <class Word>
void Compactor<Word>::compact(const GroupKmers<Word>& kmers) {
    if (kmers.labelled().empty()) return;
    kmers_ = &kmers;
    junctions_.pair_sides(kmers);
    if (with_last_edges_) find_last_edges();
    is_walked_.assign(kmers.size(), 0);
    for (const std::uint32_t index : kmers.labelled()) {
        if (is_walked_[index] != 0) continue;
        if (junctions_.partner(2 * index) == none) {
            walk_from(2 * index);
        } else if (spec_.canonical && junctions_.partner(2 * index + 1) == none) {
            walk_from(2 * index + 1);
        }
    }
    for (const std::uint32_t index : kmers.labelled()) {
        if (is_walked_[index] == 0) walk_from(2 * index);  // it lies on a cycle
    }
}

/// Follows the path that enters a k-mer by `side`, to its end in this group or once around.
template <class Word>
void Compactor<Word>::walk_from(std::uint32_t side) {
    std::array<std::uint32_t, LabelledRun::max_kmers> sides;  // by which each k-mer is entered
    std::size_t count = 0;
    bool starts_open = kmers_->port_of(side) == none || junctions_.partner(side) != none;
    for (bool came_round = false; side != none && !came_round; side = junctions_.partner(side ^ 1)) {
        if (count == sides.size()) {
            add_fragment(sides, {std::exchange(starts_open, true), true});
            sides[0] = sides.back();
            count = 1;
        }
        sides[count++] = side;
        came_round = std::exchange(is_walked_[side / 2], 1) != 0;
    }
    add_fragment(std::span(sides).first(count),
                 {starts_open, side != none || kmers_->port_of(sides[count - 1] ^ 1) == none});
}

template <class Word>
std::uint32_t Compactor<Word>::order_of(annotation::LabelSet labels) const {
    const unsigned size_bits = 32 - std::max(bits::width_below(changes_.label_count()), 1U);
    return labels.front() << size_bits | std::min(labels.size(), (1U << size_bits) - 1);
}

/// Starts a row at the k-mer `index`, unless it has the labels of the k-mer `before`.
template <class Word>
void Compactor<Word>::add_row(std::uint32_t index, std::uint32_t before) {
    const annotation::LabelSet labels = kmers_->labels(index);
    if (before == none) return writer_.add_row(labels);
    changes_.clear();
    const annotation::LabelSet change = changes_.add_difference(kmers_->labels(before), labels);
    if (change.empty()) return;
    if (change.words().size() < labels.words().size()) {
        writer_.add_change(change);
    } else {
        writer_.add_row(labels);
    }
}

template <class Word>
void Compactor<Word>::add_fragment(std::span<const std::uint32_t> sides, std::array<bool, 2> open) {
    RunBases bases;
    Uint128 least = ~Uint128{0};  // the leader's order and hash
    unsigned leader = 0;
    std::uint32_t order = 0;
    std::uint32_t before = none;
    marks_.clear();
    for (unsigned i = 0; i < sides.size(); ++i) {
        const std::uint32_t index = sides[i] / 2;
        if (before == none || !kmers_->in_one_class(before, index)) {
            add_row(index, before);
            order = order_of(kmers_->labels(index));
        }
        writer_.lengthen_row(1);
        before = index;

        const Word kmer = kmers_->kmer(index);
        const Word reverse = kmer::reverse_complement(kmer, spec_.k);
        const Word as_read = sides[i] % 2 == 0 ? kmer : reverse;
        if (i == 0) bases = RunBases::of(as_read);
        const unsigned last = i + spec_.k - 1;
        bases.words[last / 32] |= static_cast<std::uint64_t>(as_read >> (2 * spec_.k - 2))
                                  << (2 * (last % 32));

        const Uint128 rank = Uint128{order} << 64 | mix(spec_.canonical ? std::min(kmer, reverse) : kmer);
        leader = rank < least ? i : leader;
        least = std::min(least, rank);
        if (with_last_edges_) add_marks(sides[i], static_cast<std::uint16_t>(i));
    }
    Fragment::append(static_cast<std::uint32_t>(least >> 64), leader, marks_, writer_.finish(bases, open),
                     block_);
    constexpr std::size_t block_words = 1U << 14;
    if (++in_block_ == block_fragments || block_.size() >= block_words) flush();
}

template <class Word>
void Compactor<Word>::flush() {
    if (in_block_ == 0) return;
    take_(block_);
    block_.clear();
    in_block_ = 0;
}

// Which strand will be stored is not known yet, so a row may end on either side of a k-mer.
template <class Word>
void Compactor<Word>::find_last_edges() {
    is_target_.assign(kmers_->size(), 0);
    last_letters_.assign(2 * std::size_t{kmers_->size()}, no_letter);
    for (const std::uint32_t index : kmers_->labelled()) {
        for (std::uint32_t side = 2 * index + (spec_.canonical ? 0 : 1); side < 2 * index + 2; ++side) {
            const std::uint32_t partner = junctions_.partner(side);
            if (kmers_->port_of(side) == none) continue;
            if (partner != none && kmers_->labels(partner / 2) == kmers_->labels(index)) continue;
            for (std::uint8_t letter = 4; letter-- > 0;) {
                const std::uint32_t next = kmers_->follower(side, letter);
                if (next == none) continue;
                last_letters_[side] = letter;
                is_target_[next / 2] = 1;
                break;
            }
        }
    }
}

template <class Word>
void Compactor<Word>::add_marks(std::uint32_t side, std::uint16_t index) {
    using Kind = Fragment::Mark::Kind;
    if (last_letters_[side] != no_letter)
        marks_.push_back({index, Kind::leaves_backwards, last_letters_[side]});
    if (last_letters_[side ^ 1] != no_letter)
        marks_.push_back({index, Kind::leaves_forwards, last_letters_[side ^ 1]});
    if (is_target_[side / 2] != 0) marks_.push_back({index, Kind::is_target, 0});
}

template class Compactor<std::uint64_t>;
template class Compactor<Uint128>;

}  // namespace chromawalk::compaction
