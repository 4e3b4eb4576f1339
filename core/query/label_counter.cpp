#include "chromawalk/core/query/label_counter.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace chromawalk::query {
namespace {

bool is_better(const Match& a, const Match& b) {
    return a.kmers != b.kmers ? a.kmers > b.kmers : a.label < b.label;
}

constexpr std::size_t most_counted_values = 128;

/// Stable, from the most k-mers down. Most neighbours have one count, and would each wait for the other's
/// increment of its counter. So the matches go in several parts at once, which have counters of their own.
void sort_by_counting(std::span<const Match> matches, Range kmers, Match* sorted) {
    constexpr std::size_t parts = 8;
    const std::size_t length = matches.size() / parts;
    std::array<std::array<std::uint32_t, parts>, most_counted_values> next;
    const auto visit_all = [&](auto visit) {
        for (std::size_t at = 0; at < length; ++at) {
#pragma GCC unroll 8
            for (std::size_t part = 0; part < parts; ++part) {
                const Match& match = matches[part * length + at];
                visit(match, next[kmers.end - 1 - match.kmers][part]);
            }
        }
        for (const Match& match : matches.subspan(parts * length))
            visit(match, next[kmers.end - 1 - match.kmers].back());
    };
    const auto used = std::span(next).first(kmers.size());
    for (auto& counters : used) counters = {};
    visit_all([](const Match&, std::uint32_t& count) { ++count; });
    for (std::uint32_t before = 0; auto& counters : used) {
        for (std::uint32_t& count : counters) before += std::exchange(count, before);
    }
    visit_all([&](const Match& match, std::uint32_t& place) { sorted[place++] = match; });
}

}  // namespace

LabelCounter::LabelCounter(Label labels, const CountKernels& kernels)
    : labels_(labels), counter_(labels, kernels), bitmap_(annotation::bitmap_words(labels)) {}

std::span<const Match> LabelCounter::count(std::span<const kmer::Hit> hits, const TileCache& tiles,
                                           Selection selection) {
    if (counter_.start(hits, tiles) < hits.size()) {
        add(hits, tiles);
        return finish(selection);
    }
    select(selection);
    return matches_;
}

/// Once there are `top` labels, later ones need more k-mers than the worst of those. Often no label can have
/// more, and the rest is skipped.
void LabelCounter::select(Selection selection) {
    matches_.clear();
    for (std::size_t range = 0; range < range_count() && selection.least <= counter_.kmers(); ++range) {
        std::size_t wanted = counter_.count(words_of(range), static_cast<std::uint32_t>(selection.least));
        if (wanted == 0) continue;
        if (wanted > selection.top && counter_.keep_best(selection.top)) wanted = selection.top;
        matches_.resize(matches_.size() + wanted);
        Match* const end = matches_.data() + matches_.size();
        counter_.for_each_while([next = end - wanted, end](Label label, std::uint16_t kmers) mutable {
            *next = {label, kmers};
            return ++next != end;
        });
        keep_top(selection);
    }
}

void LabelCounter::keep_top(Selection& selection) {
    if (matches_.size() < selection.top) return;
    const auto top = static_cast<std::ptrdiff_t>(selection.top);
    std::ranges::nth_element(matches_, matches_.begin() + top - 1, is_better);
    matches_.resize(selection.top);
    selection.least = matches_.back().kmers + 1;
    std::ranges::sort(matches_, is_better);
}

std::span<const std::uint32_t> LabelCounter::find(std::span<const kmer::Hit> hits, const TileCache& tiles,
                                                  Selection selection) {
    if (selection.top < labels_ || counter_.start(hits, tiles) < hits.size()) {
        count(hits, tiles, selection);
        return as_bitmap();
    }
    if (selection.least > counter_.kmers()) return {};
    for (std::size_t range = 0; range < range_count(); ++range) {
        const Range words = words_of(range);
        if (counter_.count(words, static_cast<std::uint32_t>(selection.least)) == 0) {
            std::fill_n(&bitmap_[words.begin], words.size(), 0);
        } else {
            std::ranges::copy(counter_.passing(), &bitmap_[words.begin]);
        }
    }
    return bitmap_;
}

void LabelCounter::add(std::span<const kmer::Hit> hits, const TileCache& tiles) {
    totals_.resize(labels_);
    while (!hits.empty()) {
        hits = hits.subspan(counter_.start(hits, tiles));
        for (std::size_t range = 0; range < range_count(); ++range) {
            if (counter_.count(words_of(range), 1) == 0) continue;
            counter_.for_each_while([&](Label label, std::uint16_t kmers) {
                totals_[label] += kmers;
                return true;
            });
        }
    }
}

std::span<const Match> LabelCounter::finish(Selection selection) {
    matches_.clear();
    for (Label label = 0; label < totals_.size(); ++label) {
        const std::uint64_t kmers = std::exchange(totals_[label], 0);
        if (kmers >= selection.least) matches_.push_back({label, kmers});
        if (matches_.size() / 2 > selection.top) keep_top(selection);
    }
    keep_top(selection);
    return matches_;
}

// The counts of a short read's many labels lie close together, so they are sorted by counting.
std::span<const Match> LabelCounter::ranked() {
    constexpr std::size_t few = 16;
    if (matches_.size() > few) {
        std::uint64_t worst = matches_.front().kmers;
        std::uint64_t best = worst;
        for (const Match& match : matches_) {
            worst = std::min(worst, match.kmers);
            best = std::max(best, match.kmers);
        }
        if (best == worst) return matches_;
        if (best - worst < most_counted_values) {
            if (sorted_.size() < matches_.size()) sorted_.resize(matches_.size());
            sort_by_counting(matches_, {worst, best + 1}, sorted_.data());
            return std::span(sorted_).first(matches_.size());
        }
    }
    std::ranges::sort(matches_, is_better);
    return matches_;
}

std::span<const std::uint32_t> LabelCounter::as_bitmap() {
    std::ranges::fill(bitmap_, 0);
    for (const Match& match : matches_) bitmap_[match.label / 32] |= 1U << match.label % 32;
    return bitmap_;
}

std::uint64_t labelled_kmers(std::span<const kmer::Hit> hits, const TileCache& tiles) {
    std::uint64_t count = 0;
    for (const kmer::Hit& hit : hits) {
        for (kmer::NodeId node = hit.lowest; node < hit.nodes().end; ++node)
            count += tiles.tile(node).labels_at(node % Tile::nodes) > 0 ? 1 : 0;
    }
    return count;
}

void add_stretches(std::span<const kmer::Hit> hits, const TileCache& tiles, Label label, std::uint64_t offset,
                   std::vector<Range>& stretches) {
    for (const kmer::Hit& hit : hits) {
        const bool forward = hit.strand == kmer::Strand::forward;
        TileCache::for_each_piece(hit, [&](Range piece) {
            const kmer::NodeId first = piece.begin / Tile::nodes * Tile::nodes;
            const Uint128 all = (~Uint128{0} >> (Tile::nodes - piece.size())) << (piece.begin - first);
            const Uint128 has = tiles.tile(first).nodes_of(label) & all;

            // The offsets at which the label comes and goes.
            std::array<std::uint8_t, Tile::nodes + 1> bounds;
            std::size_t count = 0;
            const Uint128 changes = has ^ has << 1;
            for (const unsigned half : {0U, 64U}) {
                for (auto word = static_cast<std::uint64_t>(changes >> half); word != 0; word &= word - 1)
                    bounds[count++] = static_cast<std::uint8_t>(half + bits::trailing_zeros(word));
            }
            bounds[count] = Tile::nodes;
            for (std::size_t pairs = (count + 1) / 2, step = 0; step < pairs; ++step) {
                const std::size_t at = 2 * (forward ? step : pairs - 1 - step);
                const Range found = hit.positions_of({first + bounds[at], first + bounds[at + 1]});
                if (stretches.empty() || stretches.back().end != offset + found.begin)
                    stretches.push_back({offset + found.begin, 0});
                stretches.back().end = offset + found.end;
            }
        });
    }
}

}  // namespace chromawalk::query
