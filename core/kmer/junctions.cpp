#include "chromawalk/core/kmer/junctions.hpp"

#include <algorithm>
#include <tuple>

namespace chromawalk::kmer {

template <class Word>
void Junctions<Word>::pair_sides(const GroupKmers<Word>& kmers) {
    const unsigned last = 2 * (spec_.k - 1);
    const Word mask = (Word{1} << last) - 1;
    numbers_.reset(kmers.size());
    junctions_.clear();
    for (std::uint32_t index = 0; index < kmers.size(); ++index) {
        const auto [set, elsewhere] = kmers.vertex(index);
        if (set == none) continue;
        const Word kmer = kmers.kmer(index);
        const Word reverse = reverse_complement(kmer, spec_.k);
        const bool palindrome =
            spec_.canonical && kmer == reverse;  // its two sides are one: a path ends in it
        if ((elsewhere & 1) == 0)
            attach(kmer & mask, reverse >> 2, 4 + static_cast<unsigned>(kmer >> last), 2 * index);
        if ((elsewhere & 2) == 0 && !palindrome) {
            attach(kmer >> 2, reverse & mask, static_cast<unsigned>(kmer & 3), 2 * index + 1);
        }
    }
    partners_.assign(2 * std::size_t{kmers.size()}, none);
    for (const Junction& junction : junctions_) pair_at(junction, kmers);
}

template <class Word>
void Junctions<Word>::attach(Word junction, Word reversed, unsigned slot, std::uint32_t side) {
    // On the other strand, entering by a letter is leaving by its complement. At a hairpin, where the
    // junction is its own reverse complement, all sides enter, and so all paths end.
    const bool flip = spec_.canonical && (reversed < junction || (reversed == junction && slot >= 4));
    const std::uint32_t number = numbers_.insert(flip ? reversed : junction);
    if (number == junctions_.size()) junctions_.emplace_back();
    slot ^= flip ? 7 : 0;
    junctions_[number].sides[slot] = side;
    junctions_[number].used |= 1U << slot;
}

template <class Word>
void Junctions<Word>::pair_at(const Junction& junction, const GroupKmers<Word>& kmers) {
    const unsigned ins = junction.used & 0x0f;
    const unsigned outs = junction.used & 0xf0;
    if (std::has_single_bit(ins) && std::has_single_bit(outs)) {
        pair(junction.sides[bits::trailing_zeros(ins)], junction.sides[bits::trailing_zeros(outs)]);
        return;
    }
    // Leaving an end unpaired costs its labels, so the pair that shares most saves most.
    const auto labels = [&](unsigned slot) {
        return kmers.sets()[kmers.vertex(junction.sides[slot] / 2).set];
    };
    std::array<std::tuple<std::int64_t, std::uint32_t, unsigned, unsigned>, 16> options;
    std::size_t count = 0;
    for (unsigned in_left = ins; in_left != 0; in_left &= in_left - 1) {
        for (unsigned out_left = outs; out_left != 0; out_left &= out_left - 1) {
            const unsigned in = bits::trailing_zeros(in_left);
            const unsigned out = bits::trailing_zeros(out_left);
            const std::uint32_t differing = distance(labels(in), labels(out));
            options[count++] = {std::int64_t{differing} - labels(in).size() - labels(out).size(), differing,
                                in, out};
        }
    }
    std::ranges::sort(std::span(options).first(count));
    for (const auto& [cost, differing, in, out] : std::span(options).first(count)) {
        pair(junction.sides[in], junction.sides[out]);
    }
}

template <class Word>
void Junctions<Word>::pair(std::uint32_t in, std::uint32_t out) {
    if (in / 2 == out / 2 || partners_[in] != none || partners_[out] != none) return;
    partners_[in] = out;
    partners_[out] = in;
}

template class Junctions<std::uint64_t>;
template class Junctions<Uint128>;

}  // namespace chromawalk::kmer
