#include "chromawalk/core/query/range_counter.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "chromawalk/core/cache_line.hpp"

namespace chromawalk::query {

// Shaped for the compiler's vectoriser.
void RangeCounter::Weights::add(Range offsets) {
    static constexpr auto ramp = [] {
        std::array<std::int16_t, Tile::nodes + sizeof(Weights) / 2> values{};
        std::iota(values.begin() + Tile::nodes, values.end(), std::int16_t{0});
        return values;
    }();
    const std::int16_t* passed = &ramp[Tile::nodes - offsets.begin];
    const auto all = static_cast<std::int16_t>(offsets.size());
    std::uint16_t* __restrict own = data();
    for (std::size_t at = 0; at < size(); ++at)
        own[at] = static_cast<std::uint16_t>(own[at] + (passed[at] < all ? passed[at] : all));
}

std::size_t RangeCounter::start(std::span<const kmer::Hit> hits, const TileCache& tiles) {
    constexpr std::size_t most_pieces = 2048;
    pieces_.clear();
    kmers_ = 0;
    std::size_t taken = 0;
    for (; taken < hits.size() && pieces_.size() < most_pieces; ++taken) {
        if (kmers_ + hits[taken].kmers > std::numeric_limits<std::uint16_t>::max()) break;
        kmers_ += hits[taken].kmers;
        TileCache::for_each_piece(hits[taken], [&](Range nodes) { pieces_.push_back(nodes); });
    }
    std::ranges::sort(pieces_, {}, &Range::begin);

    if (weights_.size() < pieces_.size()) weights_.resize(pieces_.size());
    terms_.clear();
    for (auto piece = pieces_.begin(); piece != pieces_.end();) {
        const kmer::NodeId first = piece->begin / Tile::nodes * Tile::nodes;
        Weights& weights = weights_[terms_.size()];
        weights.fill(0);
        for (; piece != pieces_.end() && piece->begin < first + Tile::nodes; ++piece)
            weights.add({piece->begin - first, piece->end - first});
        const Tile tile = tiles.tile(first);
        const std::uint64_t cost =
            tile.single_count() + tile.shared().size() * annotation::bitmap_words(labels_);
        terms_.push_back({tile, &weights, cost, tile.singles(0).data()});
    }
    std::ranges::sort(terms_, [](const Term& a, const Term& b) {
        return a.cost * b.weights->back() < b.cost * a.weights->back();
    });
    return taken;
}

std::size_t RangeCounter::count(Range words, std::uint32_t least) {
    assert(least >= 1 && least <= kmers_ && words.begin % most_words + words.size() <= most_words);
    constexpr std::uint64_t look_up_cost = 16;
    if (std::exchange(has_counts_, false)) std::fill_n(counts_.begin(), 32 * words_.size(), 0);
    words_ = words;
    const std::uint64_t all_words = annotation::bitmap_words(labels_);
    std::uint32_t left = kmers_;
    for (Term& term : terms_) {
        if (left < least && !has_counts_) return 0;
        // The term's cost in this range, times `all_words`.
        const std::uint64_t cost = term.cost * words.size();
        std::uint64_t look_ups = cost;
        if (left < least && cost > (2 * words.size() + look_up_cost) * all_words) {
            look_ups = find_passing(least - left) * look_up_cost * all_words;
            if (look_ups == 0) return 0;
        }
        look_ups < cost ? add_to_passing(term) : add_all(term);
        left -= term.weights->back();
    }
    return find_passing(least);
}

bool RangeCounter::keep_best(std::size_t enough) {
    std::array<std::uint32_t, most_words> best;
    const std::uint16_t most = kernels_.maximum(counts_.data(), words_.size());
    if (kernels_.at_least(counts_.data(), most, {best.data(), words_.size()}) < enough) return false;
    std::copy_n(best.begin(), words_.size(), passing_.begin());
    return true;
}

std::size_t RangeCounter::find_passing(std::uint32_t least) {
    return kernels_.at_least(counts_.data(), static_cast<std::uint16_t>(least),
                             {passing_.data(), words_.size()});
}

/// Up to the end of their group.
std::span<const std::uint32_t> RangeCounter::singles_from_range(Term& term) const {
    const auto first = static_cast<Label>(32 * words_.begin);
    const std::span<const std::uint32_t> group = term.tile.singles(first / Tile::group_labels);
    const std::uint32_t* end = group.data() + group.size();
    const std::uint32_t least = Interval::of(first, 0, 0).word;
    term.next = std::max(term.next, group.data());
    if (term.next != end && *term.next < least) term.next = std::lower_bound(term.next, end, least);
    return {term.next, end};
}

void RangeCounter::add_all(Term& term) {
    constexpr std::size_t prefetch_distance = 256;
    const Weights& weights = *term.weights;
    const std::span<const std::uint32_t> shared = term.tile.shared();
    for (std::size_t index = 0; index < shared.size(); ++index) {
        if (const std::uint16_t weight = weights.of({shared[index]}); weight != 0) {
            kernels_.add(counts_.data(), {term.tile.bitmap(index) + words_.begin, words_.size()}, weight);
            has_counts_ = true;
        }
    }
    const std::span<const std::uint32_t> singles = singles_from_range(term);
    const std::uint32_t last = Interval::of(static_cast<Label>(32 * words_.end - 1), 0xff, 0xff).word;
    const std::uint32_t* next = singles.data();
    for (const std::uint32_t* end = next + singles.size(); next != end && *next <= last; ++next) {
        prefetch_line(next + prefetch_distance);  // a read has more tiles than the CPU follows streams
        std::uint16_t& count = counts_[Interval{*next}.label() % counts_.size()];
        count = static_cast<std::uint16_t>(count + weights.of({*next}));
    }
    has_counts_ |= next != singles.data();
    term.next = next;
}

/// Few bits are set, so it first finds the words that have any.
std::span<const Label> RangeCounter::list_passing() {
    Label* next = candidates_.data();
    for (std::size_t first = 0; first < words_.size(); first += 64) {
        std::uint64_t filled = 0;
        for (std::size_t index = 0; index < 64; ++index)
            filled |= std::uint64_t{passing_[first + index] != 0} << index;
        filled &= bits::low_mask(static_cast<unsigned>(words_.size() - first));
        for (; filled != 0; filled &= filled - 1) {
            const std::size_t index = first + bits::trailing_zeros(filled);
            for (std::uint32_t word = passing_[index]; word != 0; word &= word - 1)
                *next++ = static_cast<Label>(32 * (words_.begin + index) + bits::trailing_zeros(word));
        }
    }
    return {candidates_.data(), next};
}

void RangeCounter::add_to_passing(Term& term) {
    const Weights& weights = *term.weights;
    const std::span<const Label> candidates = list_passing();
    const auto add = [&](Label label, unsigned weight) {
        std::uint16_t& count = counts_[label % counts_.size()];
        count = static_cast<std::uint16_t>(count + weight);
    };
    const std::span<const std::uint32_t> shared = term.tile.shared();
    for (std::size_t index = 0; index < shared.size(); ++index) {
        const std::uint16_t weight = weights.of({shared[index]});
        if (weight == 0) continue;
        const std::uint32_t* bitmap = term.tile.bitmap(index);
        for (const Label label : candidates) add(label, (bitmap[label / 32] >> label % 32 & 1) * weight);
    }

    // The binary searches advance in step and without branches, so that their cache misses overlap.
    const std::span<const std::uint32_t> singles = singles_from_range(term);
    if (singles.empty()) return;
    std::uint32_t* __restrict places = places_.data();
    std::fill_n(places, candidates.size(), 0);
    for (auto size = static_cast<std::uint32_t>(singles.size()); size > 1; size -= size / 2) {
        const std::uint32_t* middle = &singles[size / 2 - 1];
        for (std::size_t i = 0; i < candidates.size(); ++i) {
            const bool is_later = middle[places[i]] < Interval::of(candidates[i], 0, 0).word;
            places[i] += size / 2 & -std::uint32_t{is_later};
        }
    }
    for (std::size_t i = 0; i < candidates.size(); ++i) {
        const std::uint32_t first = Interval::of(candidates[i], 0, 0).word;
        unsigned sum = 0;
        for (std::size_t at = places[i] + (singles[places[i]] < first ? 1 : 0);
             at < singles.size() && Interval{singles[at]}.label() == Interval{first}.label(); ++at)
            sum += weights.of({singles[at]});
        add(candidates[i], sum);
    }
}

}  // namespace chromawalk::query
