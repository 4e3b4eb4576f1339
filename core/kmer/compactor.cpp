#include "chromawalk/core/kmer/compactor.hpp"

#include <algorithm>
#include <utility>

namespace chromawalk::kmer {

template <class Word>
void Compactor<Word>::compact(std::span<const SuperKmer<Word>> super_kmers) {
    group_ = super_kmers.front().group;
    kmers_.assign(super_kmers);
    junctions_.pair_sides(kmers_);

    fragments_.clear();
    outer_sides_.clear();
    places_.assign(kmers_.size(), {none, 0});
    set_tallies_.assign(kmers_.sets().size(), {});
    const auto walk_in_kmer_order = [&] {
        std::ranges::sort(starts_, {},
                          [&](std::uint32_t side) { return std::pair(kmers_.kmer(side / 2), side); });
        for (const std::uint32_t side : starts_) walk_from(side);
    };
    find_starts();
    walk_in_kmer_order();

    starts_.clear();  // what is left lies on cycles
    for (std::uint32_t index = 0; index < kmers_.size(); ++index) {
        if (places_[index].fragment == none && kmers_.vertex(index).set != none) starts_.push_back(2 * index);
    }
    walk_in_kmer_order();
    connect_ends();

    for (std::uint32_t set = 0; set < set_tallies_.size(); ++set) {
        const Tally tally = set_tallies_[set];
        kmer_count_ += tally.kmers;
        if (tally.kmers > 0)
            label_sets()[set].for_each([&](annotation::Label label) { tallies_[label] += tally; });
    }
}

template <class Word>
std::uint32_t Compactor<Word>::same_labels_past(std::uint32_t side) const {
    const std::uint32_t partner = junctions_.partner(side);
    return partner != none && kmers_.vertex(partner / 2).set == kmers_.vertex(side / 2).set ? partner : none;
}

template <class Word>
Word Compactor<Word>::leaving_by(std::uint32_t side) const {
    const Word kmer = kmers_.kmer(side / 2);
    return side % 2 == 1 ? kmer : reverse_complement(kmer, spec_.k);
}

template <class Word>
void Compactor<Word>::find_starts() {
    starts_.clear();
    const std::uint32_t step = spec_.canonical ? 1 : 2;  // one strand is never walked backwards
    for (std::uint32_t side = 0; side < 2 * kmers_.size(); side += step) {
        if (same_labels_past(side) == none && kmers_.vertex(side / 2).set != none) starts_.push_back(side);
    }
}

template <class Word>
void Compactor<Word>::walk_from(std::uint32_t side) {
    while (side != none && places_[side / 2].fragment == none) side = add_fragment(side);
}

/// Starts a fragment that enters its first k-mer by `side`, and returns the side by which its labels go on.
template <class Word>
std::uint32_t Compactor<Word>::add_fragment(std::uint32_t side) {
    const auto number = static_cast<std::uint32_t>(fragments_.size());
    Fragment fragment{make_end(group_, number, 0), {}, kmers_.vertex(side / 2).set, 0, {}};
    Tally tally;
    outer_sides_.push_back(side);
    std::uint32_t exit = none;
    for (; side != none && places_[side / 2].fragment == none && fragment.kmers < Fragment::max_kmers;
         side = same_labels_past(exit)) {
        const bool is_first = exit == none;
        exit = side ^ 1;
        places_[side / 2] = {number, fragment.kmers};
        if (is_ghost(side / 2)) {
            if (is_first) places_[side / 2].offset = -1;
            continue;
        }
        const Word kmer = leaving_by(exit);
        if (fragment.kmers == 0) {
            fragment.bases = {static_cast<std::uint64_t>(kmer),
                              static_cast<std::uint64_t>(Uint128{kmer} >> 64), 0};
        } else {
            const unsigned at = spec_.k - 1 + fragment.kmers;
            fragment.bases[at / 32] |= static_cast<std::uint64_t>(kmer >> (2 * spec_.k - 2))
                                       << (2 * (at % 32));
        }
        ++fragment.kmers;
        tally.add(kmers_.kmer(side / 2));
    }
    // A lone ghost stands on the side of the group that owns it.
    if (exit / 2 == outer_sides_.back() / 2 && leaves_group(exit)) places_[exit / 2].offset = 0;
    outer_sides_.push_back(exit);
    set_tallies_[fragment.label_set] += tally;
    fragments_.push_back(fragment);
    return side;
}

template <class Word>
void Compactor<Word>::connect_ends() {
    links_.clear();
    borders_.clear();
    for (std::uint32_t outer = 0; outer < outer_sides_.size(); ++outer) {
        const std::uint32_t side = outer_sides_[outer];
        const End end = make_end(group_, outer / 2, outer % 2);
        const std::uint32_t partner = junctions_.partner(side);
        if (leaves_group(side)) {
            borders_.push_back({kmers_.kmer(side / 2), end});
        } else if (partner != none) {
            const std::uint32_t other = places_[partner / 2].fragment;
            links_.push_back({end, make_end(group_, other, outer_sides_[2 * other] == partner ? 0 : 1)});
            fragments_[outer / 2].labels_change[outer % 2] = same_labels_past(side) == none;
        }
    }
}

template <class Word>
std::vector<LastEdge> Compactor<Word>::last_edges() const {
    std::vector<LastEdge> edges;
    for (std::uint32_t outer = 0; outer < outer_sides_.size(); ++outer) {
        const std::uint32_t side = outer_sides_[outer];
        if (leaves_group(side) || same_labels_past(side) != none) continue;  // no row ends here
        for (unsigned letter = 4; letter-- > 0;) {
            const Word next = leaving_by(side) >> 2 | Word{letter} << (2 * spec_.k - 2);
            const std::uint32_t index = kmers_.find(spec_.representative(next));
            if (index == none) continue;
            edges.push_back({make_end(group_, outer / 2, outer % 2),
                             make_end(group_, places_[index].fragment, 0), places_[index].offset});
            break;
        }
    }
    return edges;
}

template class Compactor<std::uint64_t>;
template class Compactor<Uint128>;

}  // namespace chromawalk::kmer
